//! The headers of an MMS message (OMA MMS Encapsulation 7), of which a push carries only a few.

use alloc::vec::Vec;

use super::wsp::{any_value, counted, header, text};
use crate::reader::{Read, Reader};
use crate::{DateTime, Id, Kind, Value};

const LOCATION: u8 = 0x83;
const CONTENT_TYPE: u8 = 0x84;
const EXPIRY: u8 = 0x88;
const FROM: u8 = 0x89;
const CLASS: u8 = 0x8A;
const TYPE: u8 = 0x8C;
const VERSION: u8 = 0x8D;
const SIZE: u8 = 0x8E;
const SUBJECT: u8 = 0x96;
const TRANSACTION: u8 = 0x98;
const NOTIFICATION: u8 = 0x82;
/// The first of the tokens that a header's value may start with.
const FIRST_TOKEN: u8 = 0x80;

/// The push that tells a phone where to fetch a multimedia message.
///
/// ```
/// let notification = septet::payload::MmsNotification {
///     transaction: "t42", from: "+15550100142/TYPE=PLMN", size: 12345, expiry_seconds: 86400,
///     location: "http://mms.example/t42",
/// };
/// assert!(notification.encode().starts_with(&[0x00, 0x06, 0x03, 0xBE, 0xAF, 0x84, 0x8C, 0x82]));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MmsNotification<'a> {
    /// X-Mms-Transaction-Id.
    pub transaction: &'a str,
    /// The sender.
    pub from: &'a str,
    /// The message's size in octets.
    pub size: u32,
    /// How long it can be fetched.
    pub expiry_seconds: u32,
    /// Its URL.
    pub location: &'a str,
}

impl MmsNotification<'_> {
    /// The payload of a message to [`PUSH_PORT`](super::PUSH_PORT).
    pub fn encode(&self) -> Vec<u8> {
        let text = |text: &str| {
            let quote = text.as_bytes().first().is_some_and(|first| !(b' '..0x80).contains(first)).then_some(0x7F);
            quote.into_iter().chain(text.bytes().filter(|&byte| byte != 0)).chain([0]).collect::<Vec<u8>>()
        };
        let counted = |value: &[u8]| {
            let groups =
                (0..5).rev().map(|group| (value.len() >> (7 * group)) as u8 & 0x7F | if group > 0 { 0x80 } else { 0 });
            let long = [31].into_iter().chain(groups.skip_while(|&group| group == 0x80)).collect();
            [if value.len() < 31 { alloc::vec![value.len() as u8] } else { long }, value.to_vec()].concat()
        };
        let integer = |number: u32| counted(&number.to_be_bytes()[(number.leading_zeros() as usize / 8).min(3)..]);
        let after_token = |token: u8, value: Vec<u8>| counted(&[&[token], &value[..]].concat());
        let headers = [
            (TYPE, alloc::vec![NOTIFICATION]),
            (TRANSACTION, text(self.transaction)),
            (VERSION, alloc::vec![0x92]),
            (FROM, after_token(FIRST_TOKEN, text(self.from))),
            (CLASS, alloc::vec![FIRST_TOKEN]),
            (SIZE, integer(self.size)),
            (EXPIRY, after_token(FIRST_TOKEN + 1, integer(self.expiry_seconds))),
            (LOCATION, text(self.location)),
        ];
        // A push whose headers say: MMS content, for the MMS application.
        let push = [0x00, 0x06, 0x03, 0xBE, 0xAF, 0x84];
        push.into_iter().chain(headers.into_iter().flat_map(|(name, value)| [name].into_iter().chain(value))).collect()
    }
}

pub(super) fn read(reader: &mut Reader) -> Kind {
    let kind = if reader.peek().starts_with(&[TYPE, NOTIFICATION]) { Kind::MmsNotification } else { Kind::WapPush };
    while let Some(&name) = reader.peek().first() {
        let id = match name {
            LOCATION => Id::Location,
            EXPIRY => Id::Expiry,
            FROM => Id::MmsFrom,
            CLASS => Id::MmsClass,
            TYPE => Id::MmsType,
            VERSION => Id::MmsVersion,
            SIZE => Id::MmsSize,
            SUBJECT => Id::Subject,
            TRANSACTION => Id::MmsTransaction,
            _ => Id::WspHeader,
        };
        if header(reader, id, |reader| value(reader, id)).is_err() {
            break;
        }
        // The content type is the last header, and a body follows it.
        if name == CONTENT_TYPE {
            reader.rest(Id::Data);
        }
    }
    kind
}

fn value(reader: &mut Reader, id: Id) -> Read<()> {
    let first = reader.need(id, 1)?[0];
    match id {
        Id::MmsFrom if first < 32 => {
            counted(
                reader,
                id,
                |reader| if reader.octet(Id::MmsToken)? == FIRST_TOKEN { string(reader, id) } else { Ok(()) },
            )
        }
        Id::Subject => string(reader, id),
        Id::MmsSize if first < 32 => integer(reader, id, |size| Value::Decimal(size as i32)),
        Id::Expiry if first < 32 => counted(reader, id, |reader| match reader.octet(Id::MmsToken)? {
            FIRST_TOKEN => {
                integer(reader, id, |seconds| Value::Text(alloc::format!("{}", DateTime::from_unix(seconds, 0))))
            }
            _ => integer(reader, id, |seconds| Value::Decimal(seconds as i32)),
        }),
        _ => any_value(reader, id),
    }
}

/// Text, perhaps after a character set. UTF-8 is what is met in practice.
fn string(reader: &mut Reader, id: Id) -> Read<()> {
    match reader.need(id, 1)?[0] {
        1..32 => counted(reader, id, |reader| any_value(reader, Id::Charset).and_then(|()| text(reader, id))),
        _ => text(reader, id),
    }
    .map(drop)
}

fn integer(reader: &mut Reader, id: Id, value: fn(u32) -> Value) -> Read<()> {
    counted(reader, id, |reader| {
        let number =
            reader.peek().iter().fold(0_u32, |number, &octet| number.saturating_mul(256).saturating_add(octet.into()));
        reader.leaf(id, reader.bits_left(), || value(number.min(i32::MAX as u32)));
        Ok(())
    })
}
