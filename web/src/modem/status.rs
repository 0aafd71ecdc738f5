//! The connected modem's state, and the simulator's controls.

use leptos::prelude::*;
use septet_modem::{Phase, Status};
use septet_sim::{Faults, OWN_NUMBER};
use septet_words::{self as words, Phrase, Words, w};

use super::connect::profile_name;
use crate::i18n::{say, t};
use crate::state::modem::{Link, Modem};
use crate::widgets::{button, checkbox};

#[component]
pub fn StatusPanel(modem: Modem, link: Link) -> impl IntoView {
    let phase = Memo::new(move |_| modem.status.read().phase);
    let title = match &link {
        Link::Port(name) => w("Serial port{0}", "串口{0}").with(name),
        Link::Simulator(profile) => w("Simulated modem: {0}", "模拟模块：{0}").about(profile_name(*profile)),
    };
    let trouble = move || {
        let words = words::modem::phase(phase.get());
        (!matches!(phase.get(), Phase::Ready | Phase::Starting))
            .then(|| view! { <div class="finding warning" role="alert"><p>{say(words)}</p></div> })
    };
    let state = move || match phase.get() {
        Phase::Ready | Phase::Starting => say(words::modem::phase(phase.get())),
        _ => say(w("Not ready", "未就绪")),
    };
    view! {
        <section class="panel status">
            <div class="heading">
                <h2>{move || say(title.clone())} " " <span class="badge" class:good=move || phase.get() == Phase::Ready role="status">{state}</span></h2>
                <div class="actions">
                    {button(w("Check again", "重新检查"), move || modem.drive(|driver| driver.refresh()))}
                    {button(w("Disconnect", "断开"), move || modem.disconnect())}
                </div>
            </div>
            <dl class="readings">{move || readings(&modem.status.read())}</dl>
            {trouble}
            {move || (phase.get() == Phase::NeedsPin).then(|| pin_form(modem))}
            {matches!(link, Link::Simulator(_)).then(|| simulator_controls(modem))}
        </section>
    }
}

fn readings(status: &Status) -> AnyView {
    let text = |text: &str| (!text.trim().is_empty()).then(|| Phrase::literal(text));
    let stores: Vec<String> =
        status.stores.iter().map(|usage| format!("{} {}/{}", usage.store, usage.used, usage.total)).collect();
    let mode = if status.pdu_mode { w("PDU", "PDU") } else { w("text only", "仅文本") };
    let rows = [
        (w("Device", "设备"), text(&format!("{} {} {}", status.manufacturer, status.model, status.revision))),
        (w("Network", "网络"), status.registration.map(|state| words::modem::registration(state).into())),
        (w("Signal", "信号"), status.signal.map(|signal| Phrase::literal(format_args!("{signal} dBm")))),
        (w("Service centre", "短信中心"), text(&status.smsc)),
        (w("Storage", "存储"), text(&stores.join(", "))),
        (w("Mode", "模式"), (status.phase == Phase::Ready).then(|| mode.into())),
        (words::same("+CNMI"), text(&status.announcements)),
    ];
    let row =
        |(name, value): (Words, Option<Phrase>)| Some(view! { <div><dt>{say(name)}</dt> <dd>{say(value?)}</dd></div> });
    rows.into_iter().filter_map(row).collect_view().into_any()
}

fn pin_form(modem: Modem) -> AnyView {
    let pin = RwSignal::new(String::new());
    let unlock = move || {
        let typed = std::mem::take(&mut *pin.write());
        modem.drive(|driver| driver.enter_pin(&typed));
    };
    view! {
        <div class="toolbar">
            <label class="input">
                <span>"PIN"</span>
                <input type="password" inputmode="numeric" autocomplete="off" prop:value=pin on:input=move |event| pin.set(event_target_value(&event)) />
            </label>
            {button(w("Unlock", "解锁"), unlock)}
        </div>
    }
    .into_any()
}

fn simulator_controls(modem: Modem) -> AnyView {
    let faults = RwSignal::new(Faults::default());
    let fault = move |label: Words, rate: fn(&mut Faults) -> &mut u8| {
        let switch = move |on: bool| {
            *rate(&mut faults.write()) = if on { 100 } else { 0 };
            modem.with_simulator(|simulator| simulator.faults = faults.get_untracked());
        };
        checkbox(label, Signal::derive(move || *rate(&mut faults.get()) > 0), Callback::new(switch))
    };
    let text = "北泵站水位正常，阀门已关闭。The crew will be back on Friday to test the valves once more.";
    let alert =
        "This is a test of the simulated warning system, long enough to need a second page. No action is needed.";
    let lock = move || {
        modem.with_simulator(|simulator| simulator.lock("1234"));
        modem.drive(|driver| driver.refresh());
    };
    view! {
        <p class="hint">{move || say(w("Nothing is really sent. What you send to {0} comes back.", "不会真正发出短信。发往 {0} 的短信会被收回来。").with(OWN_NUMBER))}</p>
        <details>
            <summary>{t("Events and faults", "事件与故障")}</summary>
            <div class="form">
                {button(w("Receive a long message", "收到一条长短信"), move || modem.with_simulator(|simulator| _ = simulator.receive("+15550100142", text)))}
                {button(w("Receive a test alert", "收到一条测试警报"), move || modem.with_simulator(|simulator| _ = simulator.broadcast(4380, alert)))}
                {button(w("Restart the modem", "重启模块"), move || modem.with_simulator(|simulator| simulator.reset()))}
                {button(w("Lock the SIM (PIN 1234)", "锁定 SIM 卡（PIN 1234）"), lock)}
            </div>
            <div class="form">
                {fault(w("Sends are refused", "发送被拒绝"), |faults| &mut faults.refuse)}
                {fault(w("Sends get no answer", "发送无应答"), |faults| &mut faults.lose_reply)}
                {fault(w("Restarts mid-send", "发送途中重启"), |faults| &mut faults.reset)}
                {fault(w("Noise in replies", "应答夹杂状态行"), |faults| &mut faults.noise)}
                {fault(w("Indexes not found", "存储位置读不到"), |faults| &mut faults.bad_index)}
                {fault(w("Undeliverable", "无法送达"), |faults| &mut faults.undeliverable)}
            </div>
        </details>
    }
    .into_any()
}
