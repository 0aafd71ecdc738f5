//! The names of fields.

kebab! {
    /// Which field this is. `Display` gives the id used in JSON.
    ///
    /// ```
    /// assert_eq!(septet::Id::TpMti.to_string(), "tp-mti");
    /// ```
    pub enum Id {
        // Any format
        Reserved Unparsed Trailing Padding Text Character Escape Data FillBits SpareBits
        // Addresses
        Smsc SmscLength AddressLength AddressType AddressExtension NumberType NumberingPlan Digits Digit Filler
        // Time stamps
        Year Month Day Hour Minute Second Zone
        // TS 23.040 9.2.3
        FirstOctet TpMti TpMms TpLp TpSri TpSrr TpSrq TpUdhi TpRp TpRd TpVpf TpMr TpOa TpDa TpRa TpPid TpDcs
        TpScts TpDt TpVp TpSt TpFcs TpCt TpMn TpCdl TpCd TpPi TpUdl TpUd
        PiExtension PiUdl PiDcs PiPid
        VpIndicator VpExtension VpSingleShot VpFormat VpRelative VpSeconds
        // TS 23.038 4
        DcsGroup DcsGeneralGroup DcsCompressed DcsHasClass DcsAlphabet DcsClass DcsDataAlphabet DcsWaitingActive
        DcsWaitingKind
        // TS 23.040 9.2.3.24
        Header HeaderLength Element ElementId ElementLength ElementData ConcatReference ConcatTotal ConcatSequence
        DestinationPort SourcePort WaitingStore WaitingProfile WaitingExtendedKind WaitingKind WaitingCount Language
    }
}
