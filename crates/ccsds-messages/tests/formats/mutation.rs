//! No bytes make a reader panic, and whatever is read can be written and read again.
//!
//! `NEARPASS_MUTATIONS` sets the number of cases, and `NEARPASS_SEED` another seed.

use std::env;
use std::sync::LazyLock;

use ccsds_messages::{Encoding, read, write};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use crate::{CATALOGUES, FULL, STARLINK, as_xml, messages, text};

const TROUBLE: &[&str] = &[
    "\n",
    "\r",
    "\t",
    " ",
    "=",
    "[",
    "]",
    "<",
    ">",
    "</",
    "&",
    "&#0;",
    "&#x110000;",
    "<![CDATA[",
    "<!--",
    "\"",
    ",",
    ";",
    "{",
    "}",
    "-",
    ".",
    "e999",
    "NaN",
    "99999999999999999999",
    "\0",
    "é",
    "\u{2212}",
    "\u{feff}",
    "\u{1f6f0}",
    "COMMENT ",
    "META_START\n",
    "COVARIANCE_START\n",
    ":60",
];

static SAMPLES: LazyLock<Vec<String>> = LazyLock::new(|| {
    let json = |name| write(&messages(text(name)), Encoding::Json).unwrap();
    let as_given = FULL.into_iter().chain(CATALOGUES).chain([STARLINK]).map(text);
    as_given.chain(FULL.map(as_xml)).chain(FULL.map(json)).collect()
});

pub(crate) fn seeded(cases: u32) -> ProptestConfig {
    let seed = env::var("NEARPASS_SEED").map_or(1, |seed| seed.parse().unwrap());
    let rng_seed = RngSeed::Fixed(seed);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

#[derive(Clone, Debug)]
enum Edit {
    Byte(u8),
    Insert(&'static str),
    Delete(usize),
    /// So many bytes from another place.
    Copy(Index, usize),
    Truncate,
}

impl Edit {
    fn any() -> impl Strategy<Value = Edit> {
        prop_oneof![
            3 => any::<u8>().prop_map(Edit::Byte),
            3 => (b'0'..=b'9').prop_map(Edit::Byte),
            6 => select(TROUBLE).prop_map(Edit::Insert),
            3 => (1..80_usize).prop_map(Edit::Delete),
            3 => (any::<Index>(), 1..200_usize).prop_map(|(from, count)| Edit::Copy(from, count)),
            1 => Just(Edit::Truncate),
        ]
    }

    fn apply(&self, bytes: &mut Vec<u8>, place: Index) {
        let (length, at) = (bytes.len(), place.index(bytes.len() + 1));
        let (removed, added) = match *self {
            Edit::Byte(byte) => (1, vec![byte]),
            Edit::Insert(text) => (0, text.into()),
            Edit::Delete(count) => (count, Vec::new()),
            Edit::Copy(from, count) => {
                (0, bytes.iter().skip(from.index(length + 1)).take(count).copied().collect())
            }
            Edit::Truncate => (length, Vec::new()),
        };
        bytes.splice(at..length.min(at + removed), added);
    }
}

proptest! {
    #![proptest_config(seeded(env::var("NEARPASS_MUTATIONS").map_or(3_000, |n| n.parse().unwrap())))]

    #[test]
    fn a_mutated_message_is_refused_or_can_be_written(
        sample in any::<Index>(),
        edits in prop::collection::vec((Edit::any(), any::<Index>()), 1..4),
    ) {
        let mut bytes = sample.get(&SAMPLES).clone().into_bytes();
        edits.iter().for_each(|(edit, place)| edit.apply(&mut bytes, *place));
        let reading = read(&bytes, Some(STARLINK));
        prop_assert!(reading.diagnostics.iter().all(|one| one.line >= 1 && !one.message.is_empty()));
        for encoding in [Encoding::Kvn, Encoding::Xml, Encoding::Json] {
            // A value that no conforming message can hold is refused by name.
            if !reading.messages.is_empty() && let Ok(written) = write(&reading.messages, encoding) {
                let again = read(written.as_bytes(), None);
                prop_assert!(again.is_readable(), "{:?} in {written}", again.refusal());
                prop_assert_eq!(again.messages.len(), reading.messages.len());
            }
        }
    }
}

#[test]
fn xml_and_json_that_are_cut_short_anywhere_are_refused() {
    for whole in SAMPLES.iter().filter(|sample| sample.starts_with(['<', '{', '['])) {
        for end in (0..whole.trim_end().len()).step_by(23) {
            assert!(!read(&whole.as_bytes()[..end], None).is_readable(), "{}", &whole[..end]);
        }
    }
}

#[test]
fn an_ephemeris_that_is_cut_within_its_last_segment_does_not_conform() {
    let whole = text("full.oem");
    let (start, last_number) = (whole.rfind("META_START").unwrap() + 1, whole.rfind(' ').unwrap());
    for end in start..=last_number {
        assert!(!read(&whole.as_bytes()[..end], None).is_conforming(), "{}", &whole[start..end]);
    }
}
