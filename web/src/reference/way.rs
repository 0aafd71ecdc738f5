//! The way of a message: over the network, and through Android.

use leptos::prelude::*;
use septet_words::{Words, w};
use septet_workbench::sequence::worked_example;

use crate::i18n::{t, tr};
use crate::sequence::diagram;
use crate::state::workbench::Workbench;
use crate::widgets::panel;

/// Each step, and how it shows in code or in `logcat -b radio`.
#[rustfmt::skip]
const SENDING: &[(Words, &str)] = &[
    (w("The app hands over the text, which is split into parts.", "应用交出正文，正文被拆分成若干段。"), "SmsManager.divideMessage, sendMultipartTextMessage"),
    (w("A dispatcher builds a header and a PDU for each part.", "分发器为每一段生成数据头和 PDU。"), "GsmSMSDispatcher, CdmaSMSDispatcher, ImsSmsDispatcher"),
    (w("The framework asks the radio interface layer to send it.", "框架请求无线接口层（RIL）发送。"), "RILJ: > SEND_SMS, CDMA_SEND_SMS, IMS_SEND_SMS"),
    (w("The vendor's part of that layer often turns it into an AT command.", "该层的厂商实现通常将其转换为 AT 命令。"), "AT> AT+CMGS=20"),
    (w("The submit report comes back as the reference.", "提交报告以参考号的形式返回。"), "AT< +CMGS: 42"),
    (w("The status report follows, if one was asked for.", "如果请求了状态报告，它随后到达。"), "AT< +CDS: 25"),
];

#[rustfmt::skip]
const RECEIVING: &[(Words, &str)] = &[
    (w("The modem reports the PDU.", "模块上报 PDU。"), "AT< +CMT: ,26"),
    (w("The radio interface layer raises an event.", "无线接口层发出事件。"), "RILJ: [UNSL]< UNSOL_RESPONSE_NEW_SMS"),
    (w("The framework parses the part, and stores it until the message is whole.", "框架解析并保存该段，直到整条短信收齐。"), "GsmInboundSmsHandler, CdmaInboundSmsHandler"),
    (w("It acknowledges, which sends the deliver report.", "框架作出确认，从而发出投递报告。"), "RILJ: > SMS_ACKNOWLEDGE, then AT> AT+CNMA"),
];

#[component]
pub fn Way() -> impl IntoView {
    let workbench = expect_context::<Workbench>();
    let (records, example) = worked_example();
    let open = Callback::new(move |index: usize| workbench.open(&records[index..=index]));
    let steps = |title: Words, steps: &[(Words, &'static str)]| {
        let step = |&(what, seen): &(Words, &'static str)| view! { <li>{tr(what)} <code>{seen}</code></li> };
        view! { <div><h3>{tr(title)}</h3> <ol class="steps">{steps.iter().map(step).collect_view()}</ol></div> }
    };
    let content = view! {
        {move || diagram(example.clone(), open)}
        <div class="tables">
            {steps(w("Sending on Android", "Android 的发送过程"), SENDING)}
            {steps(w("Receiving on Android", "Android 的接收过程"), RECEIVING)}
        </div>
        <p class="hint">{t("The lines are those of adb logcat -b radio, and vary by vendor. Decode reads such a log as it is.", "这些行出自 adb logcat -b radio，因厂商而异。“解码”可以直接读取这类日志。")}</p>
    };
    panel("way", w("The way of a message", "一条短信的旅程"), content)
}
