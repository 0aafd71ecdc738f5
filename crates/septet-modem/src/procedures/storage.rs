//! The modem's message stores.

use septet::{Direction, Kind, Layout, hex};

use super::receive::{messages, store_name};
use super::send::tpdu_length;
use super::{resting_mode, use_mode};
use crate::at::{Error, Line};
use crate::modem::{FollowUp, LISTING, Modem, QUICK, Reply, SLOW};
use crate::{Event, Failure, Message, Mode, Notice, Slot, Usage};

/// Returns the stores for reading, writing and receiving.
pub(super) async fn read_usage(modem: &Modem) -> Result<Vec<Usage>, Failure> {
    let reply = modem.ask("AT+CPMS?", SLOW).await?;
    let values = reply.values().ok_or(Failure::NoResult)?;
    let usage = |at| {
        Some(Usage {
            store: store_name(values.text(at)?)?,
            used: values.number(at + 1)?,
            total: values.number(at + 2)?,
        })
    };
    let roles: Vec<Usage> = [0, 3, 6].into_iter().map_while(usage).collect();
    let mut state = modem.state();
    state.store = roles.first().map(|usage| usage.store.clone());
    let is_full = |usage: &Usage| usage.total > 0 && usage.used >= usage.total;
    if roles.last().is_some_and(|receiving| is_full(receiving) && !state.status.stores.contains(receiving)) {
        state.notify(Notice::StorageFull);
    }
    for usage in &roles {
        match state.status.stores.iter_mut().find(|known| known.store == usage.store) {
            Some(known) => *known = usage.clone(),
            None => state.status.stores.push(usage.clone()),
        }
    }
    Ok(roles)
}

/// Selects the store to read from. The other two roles stay as they are.
async fn use_store(modem: &Modem, store: &str) -> Result<(), Failure> {
    use_mode(modem, resting_mode(modem)).await?;
    if modem.state().store.as_deref() != Some(store) {
        modem.state().store = None;
        modem.ask(&format!("AT+CPMS=\"{store}\""), SLOW).await?;
        modem.state().store = Some(store.to_owned());
    }
    Ok(())
}

fn has_huawei_cdma_commands(modem: &Modem) -> bool {
    let status = &modem.state().status;
    status.cdma && status.manufacturer.to_ascii_lowercase().contains("huawei")
}

/// Runs `+CMGL` or `+CMGR`. SIMCom's 2G modules can be asked not to mark messages as read.
async fn read(modem: &Modem, command: &str, store: &str, index: Option<u16>) -> Result<Vec<Message>, Failure> {
    let can_peek = modem.state().status.manufacturer.to_ascii_lowercase().contains("simcom");
    // Huawei's CDMA modules have their own forms of these commands; others keep the usual ones.
    let has_own_form = has_huawei_cdma_commands(modem);
    let command = &if has_own_form { command.replace("AT+", "AT^H") } else { command.to_owned() };
    let timeout = if index.is_some() { SLOW } else { LISTING };
    let peeked =
        if can_peek { modem.ask(&format!("{command},1"), timeout).await } else { Err(Failure::Refused(Error::Plain)) };
    let Reply(lines) = match peeked {
        Err(Failure::Refused(_)) => modem.ask(command, timeout).await?,
        other => other?,
    };
    let mut found = Vec::new();
    for (at, line) in lines.iter().enumerate() {
        let Line::Reply(name, values) = Line::parse(line) else { continue };
        let body: Vec<&str> =
            lines[at + 1..].iter().map(String::as_str).take_while(|line| !line.starts_with(name)).collect();
        let slot = index.or(values.number(0)).map(|index| Slot { store: store.to_owned(), index });
        // In PDU mode, junk may stand beside the PDU, and CDMA modules wrap it.
        let is_hex = |line: &&str| line.bytes().all(|b| b.is_ascii_hexdigit() || b == b',');
        let body = match resting_mode(modem) {
            Mode::Pdu => body.into_iter().filter(is_hex).collect(),
            Mode::Text => body.join("\n"),
        };
        found.extend(messages(&modem.state(), name, values, &body, slot));
    }
    Ok(found)
}

async fn read_index(modem: &Modem, slot: &Slot) -> Result<Vec<Message>, Failure> {
    match read(modem, &format!("AT+CMGR={}", slot.index), &slot.store, Some(slot.index)).await {
        Err(Failure::Refused(_)) => Ok(Vec::new()),
        other => other,
    }
}

async fn read_store(modem: &Modem, store: &str) -> Result<Vec<Message>, Failure> {
    use_store(modem, store).await?;
    if resting_mode(modem) == Mode::Pdu {
        return read(modem, "AT+CMGL=4", store, None).await;
    }
    // A listing in text mode leaves out the DCS and whether there is a header.
    let mut found = Vec::new();
    for listed in read(modem, "AT+CMGL=\"ALL\"", store, None).await?.chunk_by(|one, next| one.slot == next.slot) {
        let Some(slot) = &listed[0].slot else { continue };
        found.extend(
            Some(read_index(modem, slot).await?).filter(|whole| !whole.is_empty()).unwrap_or_else(|| listed.to_vec()),
        );
    }
    Ok(found)
}

/// Some modems announce or list an index that `+CMGR` does not accept, so a listing is the second try.
async fn read_slot(modem: &Modem, slot: &Slot) -> Result<Vec<Message>, Failure> {
    use_store(modem, &slot.store).await?;
    let found = read_index(modem, slot).await?;
    if !found.is_empty() {
        return Ok(found);
    }
    let (wanted, others): (Vec<_>, Vec<_>) =
        read_store(modem, &slot.store).await?.into_iter().partition(|message| message.slot.as_ref() == Some(slot));
    // The listing has marked them as read, so they must not go unseen.
    others.into_iter().for_each(|message| modem.state().hand_over(message, FollowUp::Nothing));
    Ok(wanted)
}

pub(super) async fn list(modem: &Modem) -> Result<(), Failure> {
    use_mode(modem, resting_mode(modem)).await?;
    let offered = modem.ask("AT+CPMS=?", QUICK).await.ok();
    let offered = offered.as_ref().and_then(|reply| reply.values()?.list(0));
    let mut stores: Vec<String> =
        offered.iter().flat_map(|list| list.iter()).filter_map(|name| store_name(name.trim_matches('"'))).collect();
    // "MT" and its like are these together, and would list each message twice.
    stores.retain(|store| matches!(store.as_str(), "SM" | "ME" | "SR"));
    if stores.is_empty() {
        stores.extend(read_usage(modem).await?.into_iter().take(1).map(|usage| usage.store));
    }
    let (mut all, mut result) = (Vec::new(), Ok(()));
    for store in stores {
        match read_store(modem, &store).await {
            Ok(found) => {
                found.iter().for_each(|message| modem.state().hand_over(message.clone(), FollowUp::Nothing));
                all.extend(found);
                read_usage(modem).await.ok();
            }
            Err(failure) => result = Err(failure),
        }
    }
    modem.state().emit(Event::Listed(all));
    result
}

pub(super) async fn fetch(modem: &Modem, slot: Slot, to_delete: bool) -> Result<(), Failure> {
    let messages = read_slot(modem, &slot).await?;
    if messages.is_empty() {
        modem.state().emit(Event::Deleted(slot));
    }
    let erase = to_delete || modem.state().settings.delete_after_saving;
    for message in messages {
        modem.state().hand_over(message, if erase { FollowUp::Erase } else { FollowUp::Nothing });
    }
    if !erase {
        read_usage(modem).await.ok();
    }
    Ok(())
}

pub(super) async fn erase(modem: &Modem, saved: Message) -> Result<(), Failure> {
    let Some(slot) = saved.slot else { return Ok(()) };
    // The slot may have been freed and filled again since it was read.
    if read_slot(modem, &slot).await?.iter().any(|now| now.pdu == saved.pdu) {
        modem.ask(&format!("AT+CMGD={}", slot.index), SLOW).await?;
        modem.state().emit(Event::Deleted(slot));
        read_usage(modem).await.ok();
    }
    Ok(())
}

pub(super) async fn write(modem: &Modem, pdu: &[u8]) -> Result<Slot, Failure> {
    if resting_mode(modem) == Mode::Text {
        use_mode(modem, Mode::Text).await?;
        return Err(Failure::NeedsPduMode);
    }
    use_mode(modem, Mode::Pdu).await?;
    let (name, layout, length) = if modem.state().status.cdma {
        ("^HCMGW", Layout::Cdma, pdu.len())
    } else {
        ("+CMGW", Layout::Modem, tpdu_length(pdu)?)
    };
    let is_submit = septet::decode(pdu, layout, Direction::Mo).pdu.kind() == Some(Kind::Submit);
    let command = format!("AT{name}={length},{}", if is_submit { 2 } else { 1 });
    let reply = modem.exchange(&command, modem.payload(hex::encode(pdu)), SLOW).await?.into_reply()?;
    let index = reply.number(0).ok_or(Failure::NoResult)?;
    let store = read_usage(modem).await.ok().and_then(|roles| Some(roles.get(1)?.store.clone()));
    Ok(Slot { store: store.unwrap_or_default(), index })
}
