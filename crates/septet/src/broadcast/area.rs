//! The warning area that may follow the pages of a message (ATIS-0700041 5.2).
//!
//! A shape's value is written as in the Common Alerting Protocol, from which it was made.

use alloc::{format, string::String, vec::Vec};

use crate::Id::{self, *};
use crate::reader::{Read, Reader, Stop};
use crate::{Code, Value};

const ELEMENT_HEAD: usize = 2;
const COORDINATE_BITS: u8 = 22;
const POINT_BITS: usize = 2 * COORDINATE_BITS as usize;
const RADIUS_BITS: u8 = 20;
/// A radius counts 64ths of a kilometre.
const RADIUS_FRACTION_BITS: u8 = 6;
const FEWEST_CORNERS: usize = 3;

/// Reads the area, if what is left is one.
pub(super) fn read(reader: &mut Reader) {
    let Some((&stated, rest)) = reader.peek().split_first_chunk() else { return };
    // Modems put the low octet first, unlike every other length.
    let is_big_endian = usize::from(u16::from_be_bytes(stated)) == rest.len();
    let length = if is_big_endian { rest.len() } else { u16::from_le_bytes(stated).into() };
    if length != rest.len() && !matches!(rest.first(), Some(0x10..0x40)) {
        return;
    }
    reader.group(WarningArea, |reader| {
        reader.leaf(AreaLength, 16, || Value::Decimal(length as i32));
        reader.need(WarningArea, length).ok();
        reader.within(length, |reader| while reader.bits_left() > 0 && element(reader).is_ok() {});
    });
}

fn element(reader: &mut Reader) -> Read<()> {
    let head = reader.peek_number(AreaElement, 16)? as usize;
    let (kind, length) = (head >> 12, head >> 2 & 0x3FF);
    let (id, least_bits) = match kind {
        1 => (LongestWait, 8),
        2 => (Polygon, FEWEST_CORNERS * POINT_BITS),
        3 => (Circle, POINT_BITS + usize::from(RADIUS_BITS)),
        _ => (AreaElement, 0),
    };
    let least = ELEMENT_HEAD + least_bits.div_ceil(8);
    reader.group(id, |reader| {
        reader.numbers(&[(AreaElementType, 4), (AreaElementLength, 10), (Reserved, 2)])?;
        if length < least {
            reader.report_last(Code::ImpossibleLength, AreaElementLength, 12, least, length);
            return Err(Stop);
        }
        if id == AreaElement {
            reader.report_last(Code::ReservedValue, AreaElementType, 16, 0, kind);
        }
        reader.need(id, length - ELEMENT_HEAD)?;
        reader.within(length - ELEMENT_HEAD, |reader| {
            value(reader, id)?;
            reader.padding(id, length);
            Ok(())
        })
    })
}

fn value(reader: &mut Reader, id: Id) -> Read<()> {
    let words = match id {
        LongestWait => format!("{}", reader.number(LongestWait, 8)?),
        Polygon => (0..reader.bits_left() / POINT_BITS).map(|_| point(reader)).collect::<Read<Vec<_>>>()?.join(" "),
        Circle => {
            let centre = point(reader)?;
            format!("{centre} {}", scaled(reader, Radius, RADIUS_BITS, (1, RADIUS_FRACTION_BITS), 0)?)
        }
        _ => {
            reader.rest(ParameterValue);
            return Ok(());
        }
    };
    reader.describe(|| Value::Text(words));
    Ok(())
}

/// Each coordinate is a fraction of its range, from the south or the west (ATIS-0700041 5.2.4).
fn point(reader: &mut Reader) -> Read<String> {
    reader.group(Point, |reader| {
        let mut degrees = |id, range| scaled(reader, id, COORDINATE_BITS, (range, COORDINATE_BITS), range / 2);
        let point = format!("{},{}", degrees(Latitude, 180)?, degrees(Longitude, 360)?);
        reader.describe(|| Value::Text(point.clone()));
        Ok(point)
    })
}

/// A number times `factor` over 2 to the `shift`, less `offset`, to five places: a metre or so, in degrees.
fn scaled(reader: &mut Reader, id: Id, width: u8, (factor, shift): (i64, u8), offset: i64) -> Read<String> {
    const UNIT: i64 = 100_000;
    let number = i64::from(reader.peek_number(id, width)?);
    let units = ((number * factor * UNIT + (1 << (shift - 1))) >> shift) - offset * UNIT;
    let digits = format!("{}{}.{:05}", if units < 0 { "-" } else { "" }, units.abs() / UNIT, units.abs() % UNIT);
    let text = String::from(digits.trim_end_matches('0').trim_end_matches('.'));
    reader.leaf(id, width.into(), || Value::Text(text.clone()));
    Ok(text)
}
