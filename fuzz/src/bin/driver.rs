//! Any bytes from a modem, between any requests: no panic, and every part gets an outcome.
//! A byte from 0xF8 up stands for a request, or for time passing.
#![no_main]

use std::time::Duration;

use septet_modem::{Driver, Event, Mode, Outcome, Outgoing, Settings};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let (mut driver, mut now) = (Driver::new(Settings::default(), Duration::ZERO), Duration::ZERO);
    // A modem that says OK to everything gets start-up out of the way.
    while let Some(due) = driver.poll_timeout().filter(|_| !driver.is_idle()) {
        match driver.poll_transmit().starts_with(b"AT") {
            true => driver.handle_input(now, b"\r\nOK\r\n"),
            false => driver.handle_timeout(due),
        }
        now = now.max(due.min(now + Duration::from_millis(250)));
    }
    let pdu = septet::gsm::submit("+15550100142", "Hi", 0).unwrap()[0].encode();
    let (mut begun, mut ended) = (0, Vec::new());
    let mut take_events = |driver: &mut Driver| {
        while let Some(event) = driver.poll_event() {
            match event {
                Event::Received(ticket, message) => {
                    driver.saved(ticket, message.pdu.len().is_multiple_of(2));
                    message.slot.into_iter().filter(|slot| slot.index == 1).for_each(|slot| driver.delete(slot));
                }
                Event::Part { id, outcome, .. } if outcome != Outcome::Sending && !ended.contains(&id) => {
                    ended.push(id)
                }
                Event::Traffic(_, text) => _ = septet_words::modem::at_line(&text),
                _ => {}
            }
        }
    };
    for piece in data.split_inclusive(|&byte| byte >= 0xF8 || byte == b'\n') {
        let (&last, before) = piece.split_last().unwrap();
        driver.handle_input(now, if last >= 0xF8 { before } else { piece });
        match last {
            0xF8 | 0xF9 => {
                let mode = if last == 0xF8 { Mode::Pdu } else { Mode::Text };
                driver.send(Outgoing { id: begun, parts: vec![(0, pdu.clone())], layout: septet::Layout::Modem, mode });
                begun += 1;
            }
            0xFA => driver.list(),
            0xFB => driver.check(),
            0xFC => driver.command("AT+CMGS=15"),
            0xFD => driver.ussd("*100#"),
            0xFE => driver.write(pdu.clone()),
            0xFF => now = driver.poll_timeout().unwrap_or(now),
            _ => {}
        }
        driver.handle_timeout(now);
        take_events(&mut driver);
    }
    driver.handle_disconnect();
    take_events(&mut driver);
    assert_eq!(ended.len() as u64, begun);
});
