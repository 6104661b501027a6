//! The ways in which editors save text: encodings and line ends, read and written back.

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};

const MARK: &str = "\u{feff}";

/// How a file's characters are stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Encoding {
    Utf8,
    Utf8WithMark,
    Utf16(ByteOrder),
    Utf16WithMark(ByteOrder),
    Windows1252,
}

/// Which byte of a UTF-16 unit comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ByteOrder {
    Little,
    Big,
}

impl Encoding {
    /// The encoding that `bytes` declare with a mark, or else the one that fits them.
    pub fn detect(bytes: &[u8]) -> Self {
        match bytes {
            [0xef, 0xbb, 0xbf, ..] => Self::Utf8WithMark,
            [0xff, 0xfe, ..] => Self::Utf16WithMark(ByteOrder::Little),
            [0xfe, 0xff, ..] => Self::Utf16WithMark(ByteOrder::Big),
            // A program starts with a Latin character, so half of its first unit is zero.
            [1..=0xff, 0, ..] => Self::Utf16(ByteOrder::Little),
            [0, 1..=0xff, ..] => Self::Utf16(ByteOrder::Big),
            _ if str::from_utf8(bytes).is_ok() => Self::Utf8,
            _ => Self::Windows1252,
        }
    }

    /// The text in `bytes`, without its mark; `None` if they are damaged or are not text at all.
    pub fn decode(self, bytes: &[u8]) -> Option<String> {
        let (decoder, mark_bytes) = match self {
            Self::Utf8 => (encoding_rs::UTF_8, 0),
            Self::Utf8WithMark => (encoding_rs::UTF_8, MARK.len()),
            Self::Utf16(order) => (order.decoder(), 0),
            Self::Utf16WithMark(order) => (order.decoder(), 2),
            Self::Windows1252 => (WINDOWS_1252, 0),
        };
        let text =
            decoder.decode_without_bom_handling_and_without_replacement(&bytes[mark_bytes..])?;
        // Any bytes decode as Windows-1252, and most as UTF-16, so a guess needs more evidence.
        let is_guess = matches!(self, Self::Windows1252 | Self::Utf16(_));
        let is_binary = text.contains('\0') || (is_guess && has_many_controls(&text));
        (!is_binary).then(|| text.into_owned())
    }

    /// The inverse of [`Encoding::decode`], for text made of characters that it gave.
    pub fn encode(self, text: &str) -> Vec<u8> {
        match self {
            Self::Utf8 => text.into(),
            Self::Utf8WithMark => [MARK, text].concat().into(),
            Self::Utf16(order) => order.encode(text),
            Self::Utf16WithMark(order) => order.encode(&[MARK, text].concat()),
            Self::Windows1252 => WINDOWS_1252.encode(text).0.into_owned(),
        }
    }
}

/// Whether over one character in fifty is a control. In random bytes, one in eight is.
fn has_many_controls(text: &str) -> bool {
    let controls = text.chars().filter(|c| c.is_control() && !c.is_whitespace()).count();
    controls > 1 && controls * 50 > text.len()
}

impl ByteOrder {
    fn decoder(self) -> &'static encoding_rs::Encoding {
        match self {
            Self::Little => UTF_16LE,
            Self::Big => UTF_16BE,
        }
    }

    fn encode(self, text: &str) -> Vec<u8> {
        let bytes = match self {
            Self::Little => u16::to_le_bytes,
            Self::Big => u16::to_be_bytes,
        };
        text.encode_utf16().flat_map(bytes).collect()
    }
}

/// How a file ends its lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum LineEnd {
    Lf,
    CrLf,
    Cr,
}

impl LineEnd {
    /// The style of the first line end in `text`.
    pub fn detect(text: &str) -> Self {
        match text.find(['\r', '\n']).map(|start| &text.as_bytes()[start..]) {
            Some([b'\r', b'\n', ..]) => Self::CrLf,
            Some([b'\r', ..]) => Self::Cr,
            _ => Self::Lf,
        }
    }

    /// `text` with `\n` for every line end, so that no later stage meets another.
    pub fn normalize(text: String) -> String {
        if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text }
    }

    /// Its characters.
    pub fn text(self) -> &'static str {
        match self {
            Self::Lf => "\n",
            Self::CrLf => "\r\n",
            Self::Cr => "\r",
        }
    }
}
