//! Files as editors, spreadsheets and other systems save them.

use std::io::Write;

use ccsds_messages::read;
use flate2::Compression;
use flate2::write::GzEncoder;

use crate::{CATALOGUES, FULL, STARLINK, as_xml, edited, messages, rules, text};

pub(crate) fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn encodings_line_ends_and_packing_change_nothing() {
    let samples = FULL.into_iter().chain(CATALOGUES).chain([STARLINK]).map(text);
    for clean in samples.chain(FULL.map(as_xml)) {
        let marked = format!("\u{feff}{clean}");
        let forms: [(&str, Vec<u8>); 8] = [
            ("a byte-order mark", marked.clone().into()),
            ("UTF-16 LE", marked.encode_utf16().flat_map(u16::to_le_bytes).collect()),
            ("UTF-16 BE", marked.encode_utf16().flat_map(u16::to_be_bytes).collect()),
            ("CR LF", clean.replace('\n', "\r\n").into()),
            ("CR", clean.replace('\n', "\r").into()),
            ("blank lines", clean.replace('\n', "\n\n").into()),
            ("blanks at line ends", clean.replace('\n', "  \n").into()),
            ("gzip", gzip(clean.as_bytes())),
        ];
        for (form, bytes) in forms {
            assert_eq!(messages(bytes), messages(&clean), "{form}: {}", &clean[..60]);
        }
    }
}

#[test]
fn tabs_and_lower_case_keywords_change_nothing() {
    for name in FULL {
        let typed = |line: &str| match line.split_once(" = ") {
            Some((key, value)) if !key.starts_with("COMMENT") => {
                format!("{}\t=\t{value}\n", key.to_lowercase())
            }
            _ => format!("{line}\n"),
        };
        let clean = text(name);
        assert_eq!(messages(clean.lines().map(typed).collect::<String>()), messages(clean));
    }
}

#[test]
fn latin_1_keeps_its_letters() {
    let utf8 = edited("full.opm", "HERON 1", "HÉRON 1");
    let latin1: Vec<u8> = utf8.chars().map(|letter| u8::try_from(letter).unwrap()).collect();
    assert_eq!(messages(latin1), messages(utf8));
}

#[test]
fn a_table_may_have_a_title_semicolons_and_decimal_commas() {
    let clean = text("catalog.csv");
    let european = clean.replace(',', ";").replace("15.5;", "15,5;").replace(";51.6;", ";51,6;");
    assert_eq!(messages(format!("Our catalogue;;\n\n{european}")), messages(clean));
}

#[test]
fn a_stray_byte_spoils_nothing_else_and_another_code_page_is_reported() {
    let utf8 = edited("full.opm", "HERON 1", "HÉRON 1");
    let with = |comment: &[u8]| {
        let (head, tail) = utf8.split_once("State").unwrap();
        read(&[head.as_bytes(), comment, tail.as_bytes()].concat(), None)
    };
    let (stray, cyrillic) = (with(b"20 \xb0C"), with(b"\xcc\xe8\xf0"));
    assert_eq!(stray.messages, messages(utf8.replacen("State", "20 °C", 1)));
    assert_eq!([&stray, &cyrillic].map(|one| rules(one).contains(&"code-page")), [false, true]);
}
