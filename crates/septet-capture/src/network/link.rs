//! Link types, and the headers that EtherTypes name.

use etherparse::{EtherType, Ethernet2HeaderSlice, SingleVlanHeaderSlice};

use super::layer::{Inner, Layer};
use crate::base::octets::{after, be16};

/// The first layer of a frame, unless its link type (from tcpdump.org's list) is unknown.
pub fn open(link_type: u32, frame: &[u8]) -> Inner<'_> {
    let typed = |at| be16(frame, at).map_or(Layer::Opaque, Layer::EtherType);
    let (layer, header) = match link_type {
        // Loopback's address family differs by system and byte order, so IP's own version decides.
        0 | 108 => (Layer::Ip, 4),
        1 => (Layer::Ethernet, 0),
        // PPP, with or without HDLC's address and control.
        9 | 50 => (Layer::Ip, if frame.starts_with(&[0xFF, 3]) { 4 } else { 2 }),
        12 | 14 | 101 | 228 | 229 => (Layer::Ip, 0),
        // Linux cooked 1 and 2.
        113 => (typed(14), 16),
        276 => (typed(0), 20),
        // MTP2, with and without a pseudo-header.
        139 => (Layer::Mtp3, 7),
        140 => (Layer::Mtp3, 3),
        141 => (Layer::Mtp3, 0),
        142 => (Layer::Sccp, 0),
        252 => (Layer::Exported, 0),
        _ => return None,
    };
    Some((layer, after(frame, header)))
}

pub fn ethernet(data: &[u8]) -> Inner<'_> {
    let header = Ethernet2HeaderSlice::from_slice(data).ok()?;
    Some((Layer::EtherType(header.ether_type().0), after(data, header.slice().len())))
}

pub fn ether_type(kind: u16, data: &[u8]) -> Inner<'_> {
    const MPLS: EtherType = EtherType(0x8847);
    const PPPOE_SESSION: EtherType = EtherType(0x8864);
    const BRIDGED_ETHERNET: EtherType = EtherType(0x6558);
    const ERSPAN_2: EtherType = EtherType(0x88BE);
    Some(match EtherType(kind) {
        EtherType::IPV4 | EtherType::IPV6 => (Layer::Ip, data),
        EtherType::VLAN_TAGGED_FRAME | EtherType::PROVIDER_BRIDGING | EtherType::VLAN_DOUBLE_TAGGED_FRAME => {
            let tag = SingleVlanHeaderSlice::from_slice(data).ok()?;
            (Layer::EtherType(tag.ether_type().0), after(data, tag.slice().len()))
        }
        MPLS => {
            let is_bottom_label = data.get(2)? & 1 == 1;
            (if is_bottom_label { Layer::Ip } else { Layer::EtherType(kind) }, data.get(4..)?)
        }
        PPPOE_SESSION => (Layer::Ip, data.get(8..)?),
        BRIDGED_ETHERNET => (Layer::Ethernet, data),
        ERSPAN_2 => (Layer::Ethernet, data.get(8..)?),
        _ => (Layer::Opaque, data),
    })
}
