//! What each field is called, and where it is specified.

use septet::Id::{self, *};

use super::{Phrase, Words, complete, same, w};

/// A field's names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Label {
    /// The specification's abbreviation, if it has one.
    pub short: &'static str,
    pub words: Words,
    /// The clause that defines it, if one does.
    pub clause: &'static str,
}

impl Label {
    /// The shortest name that engineers would know.
    pub fn brief(self) -> Words {
        if self.short.is_empty() { self.words } else { same(self.short) }
    }

    /// Both names, as in "TP-MR (message reference)".
    pub fn full(self) -> Phrase {
        if self.short.is_empty() {
            self.words.into()
        } else {
            w("{0} ({1})", "{0}（{1}）").with(self.short).about(self.words)
        }
    }

    /// Says that `problem` concerns this field.
    pub fn blame(self, problem: impl Into<Phrase>) -> Phrase {
        w("{0}: {1}", "{0}：{1}").about(self.words).about(problem)
    }
}

pub fn label(id: Id) -> Label {
    lookup(id).unwrap_or(Label { short: "", words: same("?"), clause: "" })
}

complete!(Id, lookup);

#[rustfmt::skip]
const fn lookup(id: Id) -> Option<Label> {
    const ADDRESS: &str = "TS 23.040 9.1.2.5";
    const TIME: &str = "TS 23.040 9.2.3.11";
    const PI: &str = "TS 23.040 9.2.3.27";
    const ENHANCED: &str = "TS 23.040 9.2.3.12.3";
    const DCS: &str = "TS 23.038 4";
    const UD: &str = "TS 23.040 9.2.3.24";
    const CONCAT: &str = "TS 23.040 9.2.3.24.1";
    const WAITING: &str = "TS 23.040 9.2.3.24.2";
    let (short, en, zh, clause) = match id {
        Reserved => ("", "Reserved", "保留位", ""),
        Unparsed => ("", "Unparsed", "未解析", ""),
        Trailing => ("", "Trailing octets", "多余字节", "TS 23.040 9.2.3.16"),
        Padding => ("", "Padding", "填充字节", "TS 31.102 4.2.25"),
        Text => ("", "Text", "正文", "TS 23.038 6"),
        Character => ("", "Character", "字符", "TS 23.038 6.2"),
        Escape => ("", "Escape", "转义符", "TS 23.038 6.2.1.1"),
        Data => ("", "Data", "数据", ""),
        FillBits => ("", "Fill bits", "填充位", UD),
        SpareBits => ("", "Spare bits", "空余位", "TS 23.038 6.1.2.1.1"),

        Smsc => ("SMSC", "Service centre", "短信中心", "TS 27.005 3.1"),
        SmscLength => ("", "Length in octets", "长度（字节数）", "TS 24.011 8.2.5.1"),
        AddressLength => ("", "Length in digits", "长度（号码位数）", ADDRESS),
        AddressType => ("", "Type of address", "地址类型", ADDRESS),
        AddressExtension => ("", "Always 1", "固定为 1", ADDRESS),
        NumberType => ("TON", "Type of number", "号码类型", ADDRESS),
        NumberingPlan => ("NPI", "Numbering plan", "编号方案", ADDRESS),
        Digits => ("", "Digits", "号码", "TS 23.040 9.1.2.3"),
        Digit => ("", "Digit", "数字", "TS 23.040 9.1.2.3"),
        Filler => ("", "Filler", "补位 F", "TS 23.040 9.1.2.3"),

        Year => ("", "Year", "年", TIME),
        Month => ("", "Month", "月", TIME),
        Day => ("", "Day", "日", TIME),
        Hour => ("", "Hour", "时", TIME),
        Minute => ("", "Minute", "分", TIME),
        Second => ("", "Second", "秒", TIME),
        Zone => ("", "Time zone", "时区", TIME),

        FirstOctet => ("", "First octet", "首字节", "TS 23.040 9.2.2"),
        TpMti => ("TP-MTI", "Message type", "消息类型", "TS 23.040 9.2.3.1"),
        TpMms => ("TP-MMS", "More messages", "后续消息", "TS 23.040 9.2.3.2"),
        TpVpf => ("TP-VPF", "Validity format", "有效期格式", "TS 23.040 9.2.3.3"),
        TpSri => ("TP-SRI", "Status report indication", "状态报告指示", "TS 23.040 9.2.3.4"),
        TpSrr => ("TP-SRR", "Status report request", "状态报告请求", "TS 23.040 9.2.3.5"),
        TpMr => ("TP-MR", "Message reference", "消息参考号", "TS 23.040 9.2.3.6"),
        TpOa => ("TP-OA", "Sender", "发送方", ADDRESS),
        TpDa => ("TP-DA", "Recipient", "接收方", ADDRESS),
        TpPid => ("TP-PID", "Protocol", "协议标识", "TS 23.040 9.2.3.9"),
        TpDcs => ("TP-DCS", "Data coding", "数据编码方案", DCS),
        TpScts => ("TP-SCTS", "Time stamp", "短信中心时间戳", TIME),
        TpVp => ("TP-VP", "Validity period", "有效期", "TS 23.040 9.2.3.12"),
        TpDt => ("TP-DT", "Discharge time", "处理时间", "TS 23.040 9.2.3.13"),
        TpRa => ("TP-RA", "Recipient", "接收方", ADDRESS),
        TpSt => ("TP-ST", "Status", "状态", "TS 23.040 9.2.3.15"),
        TpUdl => ("TP-UDL", "User data length", "用户数据长度", "TS 23.040 9.2.3.16"),
        TpRp => ("TP-RP", "Reply path", "回复路径", "TS 23.040 9.2.3.17"),
        TpMn => ("TP-MN", "Message number", "消息编号", "TS 23.040 9.2.3.18"),
        TpCt => ("TP-CT", "Command type", "命令类型", "TS 23.040 9.2.3.19"),
        TpCdl => ("TP-CDL", "Command data length", "命令数据长度", "TS 23.040 9.2.3.20"),
        TpCd => ("TP-CD", "Command data", "命令数据", "TS 23.040 9.2.3.21"),
        TpFcs => ("TP-FCS", "Failure cause", "失败原因", "TS 23.040 9.2.3.22"),
        TpUdhi => ("TP-UDHI", "Header indicator", "数据头指示", "TS 23.040 9.2.3.23"),
        TpUd => ("TP-UD", "User data", "用户数据", UD),
        TpRd => ("TP-RD", "Reject duplicates", "拒收重复消息", "TS 23.040 9.2.3.25"),
        TpSrq => ("TP-SRQ", "Report qualifier", "报告限定符", "TS 23.040 9.2.3.26"),
        TpPi => ("TP-PI", "Parameter indicator", "参数指示", PI),
        TpLp => ("TP-LP", "Loop prevention", "防环指示", "TS 23.040 9.2.3.28"),
        PiExtension => ("", "Another indicator follows", "后跟扩展指示", PI),
        PiUdl => ("", "Has TP-UDL", "含 TP-UDL", PI),
        PiDcs => ("", "Has TP-DCS", "含 TP-DCS", PI),
        PiPid => ("", "Has TP-PID", "含 TP-PID", PI),
        VpIndicator => ("", "Functionality indicator", "功能指示", ENHANCED),
        VpExtension => ("", "Another indicator follows", "后跟扩展指示", ENHANCED),
        VpSingleShot => ("", "Single attempt", "仅尝试一次", ENHANCED),
        VpFormat => ("", "Format", "格式", ENHANCED),
        VpRelative => ("", "Period", "时长", ENHANCED),
        VpSeconds => ("", "Seconds", "秒数", ENHANCED),

        DcsGroup | DcsGeneralGroup => ("", "Coding group", "编码组", DCS),
        DcsCompressed => ("", "Compressed", "压缩", DCS),
        DcsHasClass => ("", "Has a class", "含消息类别", DCS),
        DcsAlphabet | DcsDataAlphabet => ("", "Alphabet", "字符集", DCS),
        DcsClass => ("", "Class", "消息类别", DCS),
        DcsWaitingActive => ("", "Indicator on", "点亮指示", DCS),
        DcsWaitingKind => ("", "What is waiting", "等待的消息", DCS),

        Header => ("UDH", "Header", "数据头", UD),
        HeaderLength => ("UDHL", "Header length", "数据头长度", UD),
        Element => ("IE", "Element", "信息单元", UD),
        ElementId => ("IEI", "Identifier", "单元标识", UD),
        ElementLength => ("IEDL", "Element length", "单元长度", UD),
        ElementData => ("IED", "Element data", "单元数据", UD),
        ConcatReference => ("", "Reference", "参考号", CONCAT),
        ConcatTotal => ("", "Parts", "总段数", CONCAT),
        ConcatSequence => ("", "This part", "本段序号", CONCAT),
        DestinationPort => ("", "Destination port", "目的端口", "TS 23.040 9.2.3.24.4"),
        SourcePort => ("", "Source port", "源端口", "TS 23.040 9.2.3.24.4"),
        WaitingStore => ("", "Keep the message", "保存本消息", WAITING),
        WaitingProfile => ("", "Subscriber profile", "用户配置", WAITING),
        WaitingExtendedKind => ("", "Extended type", "扩展类型", WAITING),
        WaitingKind => ("", "What is waiting", "等待的消息", WAITING),
        WaitingCount => ("", "Messages waiting", "等待条数", WAITING),
        Language => ("", "Language", "语言", "TS 23.038 6.2.1.2.4"),

        TransportType => ("SMS_MSG_TYPE", "Transport type", "传输层类型", "C.S0015 3.4"),
        ParameterId => ("", "Identifier", "参数标识", "C.S0015 3.4.3"),
        ParameterLength => ("", "Length in octets", "长度（字节数）", "C.S0015 3.4.3"),
        ParameterValue => ("", "Value", "参数值", ""),
        UnknownParameter => ("", "Unknown parameter", "未知参数", "C.S0015 3.4.3"),
        Teleservice => ("", "Teleservice", "电信业务", "C.S0015 3.4.3.1"),
        ServiceCategory => ("", "Service category", "业务类别", "C.S0015 3.4.3.2"),
        OriginatingAddress => ("", "Sender", "发送方", "C.S0015 3.4.3.3"),
        DestinationAddress => ("", "Recipient", "接收方", "C.S0015 3.4.3.3"),
        DigitMode => ("", "Digit mode", "数字模式", "C.S0015 3.4.3.3"),
        NumberMode => ("", "Number mode", "号码模式", "C.S0015 3.4.3.3"),
        DataAddressType => ("", "Type of address", "地址类型", "C.S0015 3.4.3.3"),
        FieldCount => ("NUM_FIELDS", "Count", "字符数", ""),
        Subaddress => ("", "Subaddress", "子地址", "C.S0015 3.4.3.4"),
        SubaddressType => ("", "Type of subaddress", "子地址类型", "C.S0015 3.4.3.4"),
        SubaddressOdd => ("", "Ends on half an octet", "以半字节结束", "C.S0015 3.4.3.4"),
        SubaddressData => ("", "Subaddress octets", "子地址内容", "C.S0015 3.4.3.4"),
        BearerReply => ("", "Bearer reply option", "承载应答选项", "C.S0015 3.4.3.5"),
        ReplySequence => ("REPLY_SEQ", "Reply number", "应答序号", "C.S0015 3.4.3.5"),
        CauseCodes => ("", "Cause codes", "原因码", "C.S0015 3.4.3.6"),
        ErrorClass => ("", "Error class", "错误类别", "C.S0015 3.4.3.6"),
        CauseCode => ("", "Cause", "原因", "C.S0015 3.4.3.6"),
        BearerData => ("", "Bearer data", "承载数据", "C.S0015 3.4.3.7"),
        CategoryPresent => ("", "Has a category", "含业务类别", ""),
        ReplyWanted => ("", "Wants a reply", "要求应答", ""),
        MessageIdentifier => ("", "Message identifier", "消息标识", "C.S0015 4.5.1"),
        BearerType => ("", "Message type", "消息类型", "C.S0015 4.5.1"),
        MessageId => ("", "Message id", "消息编号", "C.S0015 4.5.1"),
        HeaderIndicator => ("HEADER_IND", "Has a header", "含数据头", "C.S0015 4.5.1"),
        CdmaUserData => ("", "User data", "用户数据", "C.S0015 4.5.2"),
        CdmaEncoding => ("", "Encoding", "编码", "C.S0015 4.5.2"),
        Is91Type => ("", "IS-91 message type", "IS-91 消息类型", "C.S0015 4.5.2"),
        UserResponse => ("", "User response code", "用户应答码", "C.S0015 4.5.3"),
        CentreTime => ("", "Time stamp", "短信中心时间戳", "C.S0015 4.5.4"),
        ValidUntil => ("", "Valid until", "有效期至", "C.S0015 4.5.5"),
        ValidFor => ("", "Validity period", "有效期", "C.S0015 4.5.6"),
        DeferredUntil => ("", "Deferred until", "定时发送时间", "C.S0015 4.5.7"),
        DeferredFor => ("", "Deferred delivery", "延迟发送", "C.S0015 4.5.8"),
        Priority => ("", "Priority", "优先级", "C.S0015 4.5.9"),
        Privacy => ("", "Privacy", "保密级别", "C.S0015 4.5.10"),
        ReplyOption => ("", "Reply option", "应答选项", "C.S0015 4.5.11"),
        UserAckWanted => ("", "Wants a user acknowledgement", "要求用户确认", "C.S0015 4.5.11"),
        DeliveryAckWanted => ("", "Wants a delivery acknowledgement", "要求送达确认", "C.S0015 4.5.11"),
        ReadAckWanted => ("", "Wants a read acknowledgement", "要求已读确认", "C.S0015 4.5.11"),
        ReportWanted => ("", "Wants a report", "要求报告", "C.S0015 4.5.11"),
        MessageCount => ("", "Number of messages", "留言条数", "C.S0015 4.5.12"),
        Alert => ("", "Alert on delivery", "送达提示", "C.S0015 4.5.13"),
        CdmaLanguage => ("", "Language", "语言", "C.S0015 4.5.14"),
        Callback => ("", "Call-back number", "回拨号码", "C.S0015 4.5.15"),
        DisplayMode => ("", "Display mode", "显示方式", "C.S0015 4.5.16"),
        MultipleUserData => ("", "User data in several encodings", "多编码用户数据", "C.S0015 4.5.17"),
        TextRun => ("", "Run of text", "文本段", "C.S0015 4.5.17"),
        DepositIndex => ("", "Deposit index", "存储索引", "C.S0015 4.5.18"),
        CategoryProgram => ("", "Category programming", "业务类别设置", "C.S0015 4.5.19"),
        CategoryResults => ("", "Category programming results", "业务类别设置结果", "C.S0015 4.5.20"),
        Category => ("", "Category", "类别", "C.S0015 4.5.19"),
        CategoryOperation => ("", "Operation", "操作", "C.S0015 4.5.19"),
        CategoryLimit => ("", "Most messages to keep", "最多保存条数", "C.S0015 4.5.19"),
        CategoryAlert => ("", "Alert", "提示方式", "C.S0015 4.5.19"),
        CategoryResult => ("", "Result", "结果", "C.S0015 4.5.20"),
        MessageStatus => ("", "Message status", "消息状态", "C.S0015 4.5.21"),
        StatusCode => ("", "Status", "状态", "C.S0015 4.5.21"),
        Voicemail => ("", "Enhanced voicemail notification", "增强语音信箱通知", "C.S0015 4.5.23"),
        VoicemailAck => ("", "Voicemail acknowledgement", "语音信箱确认", "C.S0015 4.5.24"),
        PasswordWanted => ("", "Needs a password", "需要密码", "C.S0015 4.5.23"),
        SetupWanted => ("", "Needs setting up", "需要初始设置", "C.S0015 4.5.23"),
        PasswordChangeWanted => ("", "Needs a new password", "需要修改密码", "C.S0015 4.5.23"),
        PasswordShortest => ("", "Shortest password", "密码最短长度", "C.S0015 4.5.23"),
        PasswordLongest => ("", "Longest password", "密码最长长度", "C.S0015 4.5.23"),
        MailboxAlmostFull => ("", "Mailbox almost full", "信箱将满", ""),
        MailboxFull => ("", "Mailbox full", "信箱已满", ""),
        ReplyAllowed => ("", "Reply allowed", "允许回复", "C.S0015 4.5.23"),
        FaxIncluded => ("", "Includes a fax", "含传真", "C.S0015 4.5.23"),
        VoicemailSeconds => ("", "Length in seconds", "时长（秒）", ""),
        RetentionDays => ("", "Days kept", "保留天数", ""),
        VoicemailId => ("", "Voice message id", "留言编号", ""),
        MailboxId => ("", "Mailbox id", "信箱编号", "C.S0015 4.5.23"),
        AccessNumber => ("", "Access number", "信箱接入号码", ""),
        CallingNumber => ("", "Caller", "主叫号码", ""),
        DeletedCount => ("", "Messages deleted", "已删除条数", "C.S0015 4.5.24"),
        PlayedCount => ("", "Messages played", "已播放条数", "C.S0015 4.5.24"),
        Datagram => ("WDP", "Datagram header", "数据报头", "WAP-259 6.5"),
        DatagramType => ("", "Type", "类型", "WAP-259 6.5"),
        DatagramSegment => ("", "This segment, from 0", "本段序号（从 0 起）", "WAP-259 6.5"),

        RpType => ("", "RP message type", "RP 消息类型", "TS 24.011 8.2.2"),
        RpMti => ("RP-MTI", "Type", "类型", "TS 24.011 8.2.2"),
        RpReference => ("RP-MR", "Relay reference", "RP 参考号", "TS 24.011 8.2.3"),
        RpOriginator => ("RP-OA", "From service centre", "源短信中心", "TS 24.011 8.2.5.1"),
        RpDestination => ("RP-DA", "To service centre", "目的短信中心", "TS 24.011 8.2.5.2"),
        RpUserData => ("RP-UD", "TPDU", "TPDU", "TS 24.011 8.2.5.3"),
        RpElementId => ("IEI", "Identifier", "单元标识", "TS 24.011 8.2.5.3"),
        RpLength => ("", "Length in octets", "长度（字节数）", "TS 24.011 8.2.5"),
        RpCause => ("", "Cause", "原因", "TS 24.011 8.2.5.4"),
        RpDiagnostic => ("", "Diagnostic", "诊断信息", "TS 24.011 8.2.5.4"),
        CpHeader => ("", "Protocol and transaction", "协议与事务", "TS 24.011 8.1.2"),
        TransactionFlag => ("", "Transaction flag", "事务标志", "TS 24.007 11.2.3.1.3"),
        TransactionId => ("TI", "Transaction", "事务标识", "TS 24.007 11.2.3.1.3"),
        Protocol => ("PD", "Protocol discriminator", "协议鉴别符", "TS 24.007 11.2.3.1.1"),
        CpType => ("", "CP message type", "CP 消息类型", "TS 24.011 8.1.3"),
        CpUserData => ("", "RP message", "RP 消息", "TS 24.011 8.1.4.1"),
        CpCause => ("", "Cause", "原因", "TS 24.011 8.1.4.2"),
        SimStatus => ("", "Record status", "记录状态", "TS 31.102 4.2.25"),
        Serial => ("", "Serial number", "序列号", "TS 23.041 9.4.1.2.1"),
        GeographicalScope => ("", "Geographical scope", "地理范围", "TS 23.041 9.4.1.2.1"),
        MessageCode => ("", "Message code", "消息码", "TS 23.041 9.4.1.2.1"),
        UpdateNumber => ("", "Update number", "更新号", "TS 23.041 9.4.1.2.1"),
        Channel => ("", "Message identifier", "消息标识（频道）", "TS 23.041 9.4.1.2.2"),
        PageParameter => ("", "Page parameter", "页参数", "TS 23.041 9.4.1.2.4"),
        PageNumber => ("", "This page", "本页页码", "TS 23.041 9.4.1.2.4"),
        PageTotal => ("", "Pages", "总页数", "TS 23.041 9.4.1.2.4"),
        Content => ("", "Content", "内容", "TS 23.041 9.4.1.2.5"),
        BroadcastDcs => ("DCS", "Data coding", "数据编码方案", "TS 23.038 5"),
        BroadcastGroup | BroadcastGeneralGroup => ("", "Coding group", "编码组", "TS 23.038 5"),
        BroadcastLanguage | BroadcastOtherLanguage | TextLanguage => ("", "Language", "语言", "TS 23.038 5"),
        BroadcastDetail => ("", "Coding within the group", "组内编码", "TS 23.038 5"),
        TextPadding => ("", "Padding (CR)", "填充（CR）", "TS 23.038 6.1.2.2"),
        _ => return None,
    };
    Some(Label { short, words: w(en, zh), clause })
}
