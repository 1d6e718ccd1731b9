//! Bytes to text and back. Nothing is guessed: text is UTF-8, unless a byte-order mark says UTF-16.

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE};
use syntax::TextSize;

const BOM: char = '\u{feff}';

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Utf8 {
        has_bom: bool,
    },
    Utf16 {
        is_big_endian: bool,
    },
    /// Some bytes are not text. Each was read as U+FFFD, so writing the text back would lose them.
    Invalid {
        first_bad_byte: TextSize,
    },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decoded {
    /// Without the byte-order mark.
    pub text: String,
    pub encoding: Encoding,
}

pub(crate) fn decode(bytes: &[u8]) -> Result<Decoded, String> {
    let (text, found, has_bad_bytes) = UTF_8.decode(bytes);
    if text.contains('\0') {
        return Err(
            "it is a binary file, or text in an encoding that is not read: save text as UTF-8"
                .into(),
        );
    }
    let has_bom = encoding_rs::Encoding::for_bom(bytes).is_some();
    let encoding = if has_bad_bytes {
        // A query may hold a true U+FFFD before the first bad byte, as one that cleans text does.
        let offset = if found == UTF_8 {
            encoding_rs::Encoding::utf8_valid_up_to(bytes) - usize::from(has_bom) * BOM.len_utf8()
        } else {
            text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0)
        };
        Encoding::Invalid {
            first_bad_byte: TextSize::of(&text[..offset]),
        }
    } else if found == UTF_16BE || found == UTF_16LE {
        Encoding::Utf16 {
            is_big_endian: found == UTF_16BE,
        }
    } else {
        Encoding::Utf8 { has_bom }
    };
    Ok(Decoded {
        text: text.into_owned(),
        encoding,
    })
}

impl Encoding {
    /// Where in the text the first byte stands that could not be read.
    pub fn first_bad_byte(self) -> Option<TextSize> {
        match self {
            Encoding::Invalid { first_bad_byte } => Some(first_bad_byte),
            _ => None,
        }
    }

    pub fn encode(self, text: &str) -> Result<Vec<u8>, String> {
        match self {
            Encoding::Utf8 { has_bom: false } => Ok(text.into()),
            Encoding::Utf8 { has_bom: true } => Ok(format!("{BOM}{text}").into()),
            Encoding::Utf16 { is_big_endian } => {
                let to_bytes = if is_big_endian {
                    u16::to_be_bytes
                } else {
                    u16::to_le_bytes
                };
                Ok(format!("{BOM}{text}")
                    .encode_utf16()
                    .flat_map(to_bytes)
                    .collect())
            }
            Encoding::Invalid { .. } => Err(
                "it has bytes that are not UTF-8, which writing it would lose: save it as UTF-8"
                    .into(),
            ),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_encoding_is_recognised_and_round_trips() {
        let text = "SELECT 'café €'\r\n";
        for encoding in [
            Encoding::Utf8 { has_bom: false },
            Encoding::Utf8 { has_bom: true },
            Encoding::Utf16 {
                is_big_endian: false,
            },
            Encoding::Utf16 {
                is_big_endian: true,
            },
        ] {
            let expected = Decoded {
                text: text.into(),
                encoding,
            };
            assert_eq!(decode(&encoding.encode(text).unwrap()), Ok(expected));
        }
    }

    #[test]
    fn a_bad_byte_is_found_past_a_true_replacement_character() {
        let decoded = decode(b"\xef\xbb\xbf\xef\xbf\xbd \x92 \xc3\xa9").unwrap();
        assert_eq!(decoded.text, "\u{fffd} \u{fffd} é");
        assert_eq!(decoded.encoding.first_bad_byte(), Some(4.into()));
    }

    #[test]
    fn binary_data_is_refused() {
        assert!(
            decode(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR")
                .unwrap_err()
                .contains("binary")
        );
    }
}
