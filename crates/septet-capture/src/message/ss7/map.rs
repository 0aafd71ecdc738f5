//! The TPDUs in MAP's forwardSM operations, versions 1 to 3 (TS 29.002 17.7.6), inside TCAP (Q.773).

use septet::{Direction, Layout};

use super::ber::{self, Element};
use crate::base::item::Via;
use crate::base::sink::{Place, Sink};

const BEGIN: u8 = 0x62;
const END: u8 = 0x64;
const CONTINUE: u8 = 0x65;
const COMPONENTS: u8 = 0x6C;
const INVOKE: u8 = 0xA1;
const RESULT: u8 = 0xA2;
const INTEGER: u8 = 0x02;
const OCTET_STRING: u8 = 0x04;
const SEQUENCE: u8 = 0x30;

const MT_FORWARD: u8 = 44;
/// mo-forwardSM in version 3, and forwardSM for both directions before that.
const FORWARD: u8 = 46;

pub fn read(message: &[u8], place: &Place, sink: &mut Sink) {
    let transaction = ber::elements(message).take(1).filter(|element| matches!(element.tag, BEGIN | END | CONTINUE));
    let portions = transaction.flat_map(Element::children).filter(|portion| portion.tag == COMPONENTS);
    for component in portions.flat_map(Element::children) {
        // Both kinds start with an invoke id.
        let mut fields = component.children().skip(1);
        let found = match component.tag {
            INVOKE => operation(fields).map(|(code, argument)| argument.and_then(|argument| request(code, argument))),
            RESULT => {
                fields.next().and_then(|result| operation(result.children())).map(|(code, value)| report(code, value?))
            }
            _ => None,
        };
        match found {
            Some(Some((tpdu, direction))) if tpdu.is_whole => {
                sink.carry(place, Via::Map, Layout::Tpdu, Some(direction), tpdu.value)
            }
            Some(_) if !component.is_whole => sink.fault(place, place.shortfall()),
            Some(Some(_)) => sink.fault(place, place.shortfall()),
            _ => {}
        }
    }
}

/// The code and the parameter, if the operation is one of the two.
fn operation<'a>(mut fields: impl Iterator<Item = Element<'a>>) -> Option<(u8, Option<Element<'a>>)> {
    let &[code @ (MT_FORWARD | FORWARD)] = fields.find(|field| field.tag == INTEGER)?.value else { return None };
    Some((code, fields.next().filter(|parameter| parameter.tag == SEQUENCE)))
}

fn request(code: u8, argument: Element<'_>) -> Option<(Element<'_>, Direction)> {
    const MSISDN: u8 = 0x82;
    const SERVICE_CENTRE: u8 = 0x84;
    let mut fields = argument.children();
    let (destination, origin, tpdu) = (fields.next()?.tag, fields.next()?.tag, fields.next()?);
    let is_from_phone = code == FORWARD && (destination == SERVICE_CENTRE || origin == MSISDN);
    // CAMEL and INAP give these codes to other operations, whose arguments have other tags.
    let is_forward = matches!((destination, origin, tpdu.tag), (0x80..=0x85, 0x82..=0x85, OCTET_STRING));
    is_forward.then_some((tpdu, if is_from_phone { Direction::Mo } else { Direction::Mt }))
}

/// In version 3 a result may hold a report, which travels the other way.
fn report(code: u8, result: Element<'_>) -> Option<(Element<'_>, Direction)> {
    let tpdu = result.children().next().filter(|field| field.tag == OCTET_STRING)?;
    Some((tpdu, if code == MT_FORWARD { Direction::Mo } else { Direction::Mt }))
}
