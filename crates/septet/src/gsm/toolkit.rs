//! The security header of a SIM toolkit packet (TS 31.115 4). Nothing is deciphered or verified.

use crate::Id::*;
use crate::header::Header;
use crate::reader::{Read, Reader};
use crate::{Code, Value};

const COMMAND: u8 = 0x70;
const RESPONSE: u8 = 0x71;
const CIPHERED: u8 = 0x04;

/// Reads the packet's header from the start of the data, if the user data header says that there is one.
pub(crate) fn read(reader: &mut Reader, header: Header) {
    let kind = header.elements().map(|element| element.id).find(|id| matches!(*id, COMMAND | RESPONSE));
    if let Some(kind) = kind.filter(|_| header.concat().is_none_or(|part| part.sequence == 1)) {
        reader.group(SecurityHeader, |reader| fields(reader, kind == COMMAND, header.concat().is_none())).ok();
    }
}

fn fields(reader: &mut Reader, is_command: bool, is_whole: bool) -> Read<()> {
    let length = reader.number(PacketLength, 16)? as usize;
    if is_whole && length != reader.peek().len() {
        reader.report_last(Code::WrongLength, PacketLength, 16, reader.peek().len(), length);
    }
    let header_length = usize::from(reader.octet(PacketHeaderLength)?);
    let (mut is_ciphered, fixed) = (false, if is_command { 13 } else { 10 });
    if is_command {
        is_ciphered = reader
            .flags(SecurityOfCommand, &[(Reserved, 3), (CounterRule, 2), (Ciphered, 1), (Integrity, 2)])?
            & CIPHERED
            != 0;
        reader.flags(
            SecurityOfResponse,
            &[(Reserved, 2), (ResponseBySubmit, 1), (Ciphered, 1), (Integrity, 2), (ResponseRule, 2)],
        )?;
        reader.flags(CipherKey, &[(KeyNumber, 4), (Algorithm, 4)])?;
        reader.flags(IntegrityKey, &[(KeyNumber, 4), (Algorithm, 4)])?;
    }
    let mut octets = |id, count: usize| reader.need(id, count).map(|_| reader.leaf(id, count * 8, || Value::None));
    octets(ToolkitApplication, 3)?;
    if is_ciphered {
        reader.rest(CipheredData);
        return Ok(());
    }
    octets(Counter, 5)?;
    reader.number(PaddingCount, 8)?;
    (!is_command).then(|| reader.octet(ResponseStatus)).transpose()?;
    let checksum = reader.need(Checksum, header_length.saturating_sub(fixed))?;
    reader.leaf(Checksum, checksum.len() * 8, || Value::None);
    Ok(())
}
