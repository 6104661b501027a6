//! Files, in the encodings that `hulk` reads.

use std::collections::BTreeMap;
use std::io;

use hulk_core::tooling::encode_like;
use hulk_core::{Report, Source};
use serde::Deserialize;
use serde_json::Value;

/// The bytes of some files, by their names.
#[derive(Default, Deserialize)]
pub struct Files(BTreeMap<String, Vec<u8>>);

impl Files {
    pub fn read(&self, name: &str) -> io::Result<Vec<u8>> {
        self.0.get(name).cloned().ok_or_else(|| io::ErrorKind::NotFound.into())
    }
}

/// The text of a file.
pub fn decode(name: String, bytes: &[u8]) -> Result<Value, Report> {
    Ok(Source::decode(name, bytes)?.text().into())
}

/// `text` as a file like `original`; or in UTF-8, if it would not be read back the same from that.
pub fn encode(text: &str, original: &[u8]) -> Vec<u8> {
    let is_faithful = |bytes: &Vec<u8>| Source::decode("", bytes).is_ok_and(|it| it.text() == text);
    let alike = Source::decode("", original).map(|original| encode_like(&original, text));
    alike.ok().filter(is_faithful).unwrap_or_else(|| text.into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_keeps_its_encoding_unless_that_would_lose_a_character() {
        let windows = b"// a\xf1o\r\n";
        assert_eq!(encode("// niño\n", windows), b"// ni\xf1o\r\n");
        assert_eq!(encode("// λ\n", windows), "// λ\n".as_bytes());
    }
}
