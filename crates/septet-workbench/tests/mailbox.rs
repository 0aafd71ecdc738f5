//! mailbox-v1.json is a file as format version 1 wrote it. It must never be edited to make a test pass.

use septet::Progress;
use septet_modem::{Failure, Outcome};
use septet_workbench::mailbox::{Delivery, Entry, Mailbox, State};

const V1: &str = include_str!("mailbox-v1.json");

fn open(file: &str) -> Mailbox {
    let mut mailbox = Mailbox::default();
    Mailbox::read_export(file.as_bytes()).unwrap().into_iter().for_each(|entry| _ = mailbox.add(entry));
    mailbox
}

fn delivery(delivery: &Delivery) -> Result<Progress, State> {
    match delivery {
        Delivery::Reported(progress, _) => Ok(*progress),
        Delivery::Unreported(state) => Err(*state),
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_version_1_file_opens_whole() {
    let conversations = open(V1).conversations();
    let items = conversations
        .iter()
        .flat_map(|conversation| conversation.items.iter().map(|item| (conversation.simulated, item)));
    let seen: Vec<_> = items
        .map(|(simulated, item)| {
            (
                simulated,
                item.message.text.as_deref().unwrap(),
                item.message.missing.len(),
                item.sent.as_ref().map(|sent| delivery(&sent.1[0])),
            )
        })
        .collect();
    let expected = [
        (true, "Hi", 0, Some(Err(State::Unknown))),
        // The reference was used twice, and the report belongs to the later send.
        (false, "Hi", 0, Some(Err(State::Sent))),
        (false, "OK", 0, Some(Ok(Progress::Delivered))),
        (false, "end of the note.", 2, None),
    ];
    assert_eq!(seen, expected);
}

#[test]
fn a_version_1_record_of_the_browser_store_opens_and_is_written_the_same() {
    let record = V1.lines().nth(1).unwrap().trim_end_matches(',');
    let entry = Entry::from_json(record).unwrap();
    assert_eq!((entry.key().as_str(), entry.to_json().as_str()), ("out:1:000", record));
    assert_eq!(open(&open(V1).export()), open(V1));
}

#[test]
fn a_bad_file_is_refused_whole_with_its_cause() {
    let refusal = |file: String| Mailbox::read_export(file.as_bytes()).unwrap_err().to_string();
    assert!(refusal(V1.replacen("\"version\":1", "\"version\":2", 1)).contains("version 2 needs a newer Septet"));
    assert!(refusal(V1.replace("CF25", "CF2x")).contains("'x' is not a hex digit"));
    assert!(refusal("AT+CMGL".into()).contains("not a Septet message file"));
}

#[test]
fn stale_news_of_a_part_does_not_replace_later_news() {
    let record = Entry::from_json(V1.lines().nth(1).unwrap().trim_end_matches(',')).unwrap().record;
    let tried = |time, outcome| {
        let mut entry = Entry::outgoing(record.clone(), time, false, 7, 0);
        entry.update(&outcome, time);
        entry
    };
    let mut mailbox = Mailbox::default();
    for (news, state) in [
        (tried(20, Outcome::Sending), State::Sending),
        (tried(10, Outcome::Skipped), State::Sending),
        (tried(20, Outcome::Failed(Failure::TimedOut)), State::NotSent),
        (tried(20, Outcome::Sent(3)), State::Sent),
        (tried(30, Outcome::Unknown(Failure::Reset)), State::Sent),
    ] {
        mailbox.merge(news);
        assert_eq!(mailbox.part(7, 0).unwrap().sending.unwrap().state, state);
        assert_eq!(mailbox.settled_keys().is_empty(), state == State::Sending);
    }
}
