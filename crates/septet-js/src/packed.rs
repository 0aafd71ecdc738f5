//! Writes a common report as one short string, which package/packed.js unpacks far quicker than JSON is parsed.
//!
//! Each key listed here has a mark, in order, and some marks have a value after them. The values come from the
//! report's own `Serialize`, and whatever is not listed is refused, so a new key goes out as JSON and is never lost.

use std::fmt::Error as Refused;

use septet_inspect::report::PduReport;
use serde::ser::{Impossible, Serialize, SerializeSeq, SerializeStruct, Serializer};

const REPORT_KEYS: &[&str] = &[
    "hex",
    "layout",
    "direction",
    "line",
    "type",
    "smsc",
    "address",
    "reference",
    "pid",
    "dcs",
    "encoding",
    "timestamp",
    "text",
    "data",
    "concat",
    "ports",
    "findings",
];
const CONCAT_KEYS: &[&str] = &["reference", "total", "sequence"];
const PORTS_KEYS: &[&str] = &["destination", "source"];

const ABSENT: char = '-';
const NUMBER: char = '#';
/// Its length in UTF-16 units follows, and then the string.
const STRING: char = '"';
/// The caller's own string, which need not be copied back.
const AS_GIVEN: char = '=';
const EMPTY_LIST: char = '[';
const OBJECT: char = '(';

/// Room for all but the text of most reports.
const USUAL_LENGTH: usize = 192;

/// `None` if the report holds anything that the packed form has no place for.
pub fn pack(report: &PduReport, given: &str) -> Option<String> {
    let mut packed = String::with_capacity(USUAL_LENGTH + report.text.as_ref().map_or(0, String::len));
    report.serialize(Value { packed: &mut packed, given, keys: REPORT_KEYS }).ok()?;
    Some(packed)
}

struct Value<'a> {
    packed: &'a mut String,
    given: &'a str,
    /// The keys still to come, if the value is an object.
    keys: &'static [&'static str],
}

impl Value<'_> {
    /// In three digits of 7 bits, because ASCII is the quickest to bring out of wasm.
    #[inline(always)]
    fn write_number(&mut self, mark: char, number: usize) -> Result<(), Refused> {
        let number = u16::try_from(number).map_err(|_| Refused)?;
        self.packed.push(mark);
        for shift in [14, 7, 0] {
            self.packed.push(char::from((number >> shift) as u8 & 0x7F));
        }
        Ok(())
    }
}

fn utf16_length(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { text.encode_utf16().count() }
}

macro_rules! refuse {
    ($($method:ident $(<$generic:ident>)? ($($argument:ty),*) -> $output:ty;)*) => {$(
        fn $method $(<$generic: Serialize + ?Sized>)? (self, $(_: $argument),*) -> Result<$output, Refused> {
            Err(Refused)
        }
    )*};
}

type Never = Impossible<(), Refused>;

impl Serializer for Value<'_> {
    type Ok = ();
    type Error = Refused;
    type SerializeStruct = Self;
    type SerializeSeq = Self;
    type SerializeMap = Never;
    type SerializeTuple = Never;
    type SerializeTupleStruct = Never;
    type SerializeTupleVariant = Never;
    type SerializeStructVariant = Never;

    fn serialize_u8(self, number: u8) -> Result<(), Refused> {
        self.serialize_u32(number.into())
    }

    fn serialize_u16(self, number: u16) -> Result<(), Refused> {
        self.serialize_u32(number.into())
    }

    fn serialize_u32(mut self, number: u32) -> Result<(), Refused> {
        self.write_number(NUMBER, number as usize)
    }

    fn serialize_str(mut self, text: &str) -> Result<(), Refused> {
        if text == self.given {
            self.packed.push(AS_GIVEN);
        } else {
            self.write_number(STRING, utf16_length(text))?;
            self.packed.push_str(text);
        }
        Ok(())
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<(), Refused> {
        value.serialize(self)
    }

    fn serialize_seq(self, _: Option<usize>) -> Result<Self, Refused> {
        Ok(self)
    }

    fn serialize_struct(self, _: &'static str, _: usize) -> Result<Self, Refused> {
        if self.keys.is_empty() {
            return Err(Refused);
        }
        self.packed.push(OBJECT);
        Ok(self)
    }

    refuse! {
        serialize_bool(bool) -> ();
        serialize_i8(i8) -> ();
        serialize_i16(i16) -> ();
        serialize_i32(i32) -> ();
        serialize_i64(i64) -> ();
        serialize_u64(u64) -> ();
        serialize_f32(f32) -> ();
        serialize_f64(f64) -> ();
        serialize_char(char) -> ();
        serialize_bytes(&[u8]) -> ();
        serialize_none() -> ();
        serialize_unit() -> ();
        serialize_unit_struct(&'static str) -> ();
        serialize_unit_variant(&'static str, u32, &'static str) -> ();
        serialize_newtype_struct<T>(&'static str, &T) -> ();
        serialize_newtype_variant<T>(&'static str, u32, &'static str, &T) -> ();
        serialize_map(Option<usize>) -> Never;
        serialize_tuple(usize) -> Never;
        serialize_tuple_struct(&'static str, usize) -> Never;
        serialize_tuple_variant(&'static str, u32, &'static str, usize) -> Never;
        serialize_struct_variant(&'static str, u32, &'static str, usize) -> Never;
    }
}

impl SerializeStruct for Value<'_> {
    type Ok = ();
    type Error = Refused;

    // Inlined, the key is a constant and is compared without a call.
    #[inline(always)]
    fn serialize_field<T: Serialize + ?Sized>(&mut self, key: &'static str, value: &T) -> Result<(), Refused> {
        while *self.keys.split_off_first().ok_or(Refused)? != key {
            self.packed.push(ABSENT);
        }
        let keys = match key {
            "concat" => CONCAT_KEYS,
            "ports" => PORTS_KEYS,
            _ => &[],
        };
        value.serialize(Value { packed: self.packed, given: self.given, keys })
    }

    fn end(self) -> Result<(), Refused> {
        self.packed.extend(self.keys.iter().map(|_| ABSENT));
        Ok(())
    }
}

impl SerializeSeq for Value<'_> {
    type Ok = ();
    type Error = Refused;

    fn serialize_element<T: Serialize + ?Sized>(&mut self, _: &T) -> Result<(), Refused> {
        Err(Refused)
    }

    fn end(self) -> Result<(), Refused> {
        self.packed.push(EMPTY_LIST);
        Ok(())
    }
}
