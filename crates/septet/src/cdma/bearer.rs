//! The bearer data's subparameters (C.S0015 4.5).

use super::address::Form;
use super::message::{FIRST_YEAR, HEADER_INDICATOR, KINDS};
use super::{Address, Facts, Parameters, UserData, sub};
use crate::Id::{self, *};
use crate::reader::{Read, Reader, Shape};
use crate::{Code, DateTime, Span, Value};

const WAP_TELESERVICE: u16 = 4100;

fn name(subparameter: u8) -> Id {
    #[rustfmt::skip]
    let names = [
        MessageIdentifier, CdmaUserData, UserResponse, CentreTime, ValidUntil, ValidFor, DeferredUntil, DeferredFor,
        Priority, Privacy, ReplyOption, MessageCount, Alert, CdmaLanguage, Callback, DisplayMode,
        MultipleUserData, DepositIndex, CategoryProgram, CategoryResults, MessageStatus, TpFcs, Voicemail, VoicemailAck,
    ];
    names.get(usize::from(subparameter)).copied().unwrap_or(UnknownParameter)
}

/// The subparameters whose fields never vary.
fn shape(field: Id) -> Option<&'static Shape> {
    Some(match field {
        UserResponse => &[(UserResponse, 8)],
        ValidFor => &[(ValidFor, 8)],
        DeferredFor => &[(DeferredFor, 8)],
        Priority => &[(Priority, 2), (Reserved, 6)],
        Privacy => &[(Privacy, 2), (Reserved, 6)],
        ReplyOption => {
            &[(UserAckWanted, 1), (DeliveryAckWanted, 1), (ReadAckWanted, 1), (ReportWanted, 1), (Reserved, 4)]
        }
        Alert => &[(Alert, 2), (Reserved, 6)],
        CdmaLanguage => &[(CdmaLanguage, 8)],
        DisplayMode => &[(DisplayMode, 2), (Reserved, 6)],
        DepositIndex => &[(DepositIndex, 16)],
        MessageStatus => &[(ErrorClass, 2), (StatusCode, 6)],
        TpFcs => &[(TpFcs, 8)],
        _ => return None,
    })
}

pub(super) fn read(reader: &mut Reader, facts: &mut Facts) {
    let list = Parameters::parse(reader.peek());
    let identifier = list.get(sub::MESSAGE_IDENTIFIER);
    let has_header = identifier.and_then(|value| value.get(2)).is_some_and(|last| last & HEADER_INDICATOR != 0);
    if identifier.is_none() {
        reader.report(Code::MissingParameter, MessageIdentifier, Span::default(), 0, 0);
    }
    facts.status = list.get(sub::STATUS).and_then(|value| value.first().copied());
    list.walk(reader, name, |reader, _, field| match shape(field) {
        // Early revisions give the alert no value at all.
        Some(shape) if reader.bits_left() == 0 => {
            reader.report_last(
                Code::WrongSize,
                field,
                8,
                shape.iter().map(|part| usize::from(part.1)).sum::<usize>() / 8,
                0,
            );
            Ok(())
        }
        Some(shape) => reader.numbers(shape),
        None => varying(reader, field, has_header, facts),
    });
}

fn varying(reader: &mut Reader, field: Id, has_header: bool, facts: &mut Facts) -> Read<()> {
    match field {
        MessageIdentifier => {
            let code = reader.peek_number(BearerType, 4)? as usize;
            facts.kind = KINDS.get(code.wrapping_sub(1)).copied();
            reader.leaf(BearerType, 4, || facts.kind.map_or(Value::Number(code as u32), Value::Kind));
            if facts.kind.is_none() {
                reader.report_last(Code::ReservedValue, BearerType, 4, 0, code);
            }
            facts.message_id = Some(reader.number(MessageId, 16)? as u16);
            reader.numbers(&[(HeaderIndicator, 1), (Reserved, 3)])?;
        }
        CdmaUserData => {
            let datagram = facts.message_id.filter(|_| facts.teleservice == Some(WAP_TELESERVICE));
            facts.user_data = Some(UserData::read(reader, has_header, datagram)?);
        }
        CentreTime => facts.timestamp = time(reader, field)?,
        ValidUntil | DeferredUntil => _ = time(reader, field)?,
        MessageCount => _ = decimal(reader, field)?,
        Callback => facts.callback = Some(Address::read(reader, field, Form::Callback)?),
        MultipleUserData => {
            while reader.bits_left() >= 13 {
                let run = reader.group(TextRun, |reader| {
                    reader.number(CdmaEncoding, 5).and_then(|code| UserData::read_plain(reader, code))
                })?;
                facts.user_data = Some(append(facts.user_data.take(), run));
            }
        }
        CategoryProgram => {
            let code = reader.number(CdmaEncoding, 5)?;
            let shape = [
                (CategoryOperation, 4),
                (ServiceCategory, 16),
                (CdmaLanguage, 8),
                (CategoryLimit, 8),
                (CategoryAlert, 4),
            ];
            while reader.bits_left() >= 8 {
                reader.group(Category, |reader| {
                    reader.numbers(&shape).and_then(|()| UserData::read_plain(reader, code))
                })?;
            }
        }
        CategoryResults => {
            while reader.bits_left() > 0 {
                reader.group(Category, |reader| {
                    reader.numbers(&[(ServiceCategory, 16), (CategoryResult, 4), (Reserved, 4)])
                })?;
            }
        }
        Voicemail => voicemail(reader)?,
        VoicemailAck => {
            reader.numbers(&[(MailboxId, 16), (WaitingCount, 8)])?;
            let (deleted, played) = (reader.number(DeletedCount, 3)?, reader.number(PlayedCount, 3)?);
            (0..deleted + played).try_for_each(|_| reader.number(VoicemailId, 16).map(drop))?;
        }
        _ => _ = reader.rest(ParameterValue),
    }
    Ok(())
}

/// Runs in several encodings make one text, which only UTF-16 can hold.
fn append(before: Option<UserData>, run: UserData) -> UserData {
    let Some(before) = before else { return run };
    let joined = crate::Body::join([Some(before.body), Some(run.body)]);
    let octets = || crate::Body::new(crate::Encoding::Octets, joined.data().unwrap_or_default());
    UserData::new(&[], &joined.text().map_or_else(octets, crate::Body::ucs2))
}

/// Two decimal digits, the tens first.
fn decimal(reader: &mut Reader, id: Id) -> Read<Option<u8>> {
    let octet = reader.need(id, 1)?[0];
    let value = (octet >> 4 < 10 && octet & 15 < 10).then_some((octet >> 4) * 10 + (octet & 15));
    reader.leaf(id, 8, || value.map_or(Value::None, |value| Value::Decimal(value.into())));
    if value.is_none() {
        reader.report_last(Code::NotDecimal, id, 8, 0, 0);
    }
    Ok(value)
}

fn time(reader: &mut Reader, field: Id) -> Read<Option<DateTime>> {
    reader.need(field, 6)?;
    let fields = [Year, Month, Day, Hour, Minute, Second].map(|id| decimal(reader, id).ok().flatten());
    let time = fields
        .iter()
        .all(Option::is_some)
        .then(|| DateTime::from_short(fields.map(Option::unwrap_or_default), FIRST_YEAR, None));
    if let Some(time) = time {
        reader.describe(|| Value::Text(alloc::format!("{time}")));
        if !time.exists() {
            reader.report_last(Code::ImpossibleTime, field, 48, 0, 0);
        }
    }
    Ok(time)
}

fn voicemail(reader: &mut Reader) -> Read<()> {
    reader.numbers(&[(Priority, 2), (PasswordWanted, 1)])?;
    if reader.number(SetupWanted, 1)? | reader.number(PasswordChangeWanted, 1)? != 0 {
        reader.numbers(&[(PasswordShortest, 4), (PasswordLongest, 4)])?;
    }
    reader.numbers(&[
        (WaitingCount, 8),
        (MailboxAlmostFull, 1),
        (MailboxFull, 1),
        (ReplyAllowed, 1),
        (FaxIncluded, 1),
    ])?;
    reader.numbers(&[(VoicemailSeconds, 12), (RetentionDays, 7), (VoicemailId, 16), (MailboxId, 16)])?;
    [AccessNumber, CallingNumber]
        .into_iter()
        .try_for_each(|id| reader.group(id, |reader| Address::read(reader, id, Form::Voicemail)).map(drop))
}
