//! What travels on the bus, whichever plays it.

use nearpass_store::Letter;
use serde_json::{Map, Value};

use crate::notices::Receipt;

/// The header that carries a file's name.
pub(crate) const FILE_NAME: &str = "filename";
/// The header that marks an ephemeris as a question, not as news.
pub(crate) const WHAT_IF: &str = "what-if";
/// The header that names the event of a CDM or a notice.
pub(crate) const EVENT_ID: &str = "event_id";

/// The longest object identifier in a routing key, so that two fit in a key and in a file's name.
const WORD_LENGTH: usize = 56;

/// A body with what the bus says about it.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Message {
    /// What it is and about whom, such as `cdm.act.25544.48274`.
    pub routing_key: String,
    /// The same for every copy of one message.
    pub message_id: Option<String>,
    /// Ties an answer to its input.
    pub correlation_id: Option<String>,
    /// The queue for the answer to a question.
    pub reply_to: Option<String>,
    /// The broker user who sent it, which the broker vouches for.
    pub user_id: Option<String>,
    /// Its headers.
    pub headers: Map<String, Value>,
    /// The CCSDS message, or a notice in JSON.
    pub body: Vec<u8>,
}

impl Message {
    /// Whether the daemon sent it as a CDM.
    pub fn is_cdm(&self) -> bool {
        self.routing_key.starts_with("cdm.")
    }

    /// Its body, if the daemon sent it as a receipt.
    pub fn receipt(&self) -> Option<Receipt> {
        self.routing_key.starts_with("receipt.").then(|| serde_json::from_slice(&self.body).ok())?
    }

    /// `<routing key>.<subject>_<message id>.<extension>`, under which a copy replaces the first.
    pub fn name_as_file(&self) -> String {
        let subject = self.header(EVENT_ID).or(self.file_name());
        let tag: Vec<_> = subject.into_iter().chain(self.message_id.as_deref()).map(word).collect();
        let key: Vec<_> = self.routing_key.split('.').map(word).collect();
        let (key, tag) = (key.join("."), tag.join("_"));
        format!("{}.{}.{}", clip(&key, 135), clip(&tag, 113), self.format().1)
    }

    pub(crate) fn header(&self, name: &str) -> Option<&str> {
        self.headers.get(name)?.as_str()
    }

    /// The file's name without any folder.
    pub(crate) fn file_name(&self) -> Option<&str> {
        let name = self.header(FILE_NAME)?.rsplit(['/', '\\']).next()?;
        (!name.is_empty()).then_some(clip(name, 255))
    }

    /// Taking a question for news would replace a real orbit, so every likely spelling counts,
    /// and every value but a plain no.
    pub(crate) fn is_what_if(&self) -> bool {
        self.headers.iter().any(|(name, value)| {
            let name = name.to_ascii_lowercase().replace(['-', '_'], "");
            let value = value.to_string().to_ascii_lowercase();
            matches!(name.as_str(), "whatif" | "xwhatif")
                && !matches!(value.trim_matches('"'), "false" | "0" | "no" | "null")
        })
    }

    /// The media type and file extension of something that the daemon wrote.
    pub(crate) fn format(&self) -> (&'static str, &'static str) {
        match self.body.first() {
            Some(b'{') => ("application/json", "json"),
            Some(b'<') => ("application/xml", "xml"),
            _ => ("text/plain", "cdm"),
        }
    }
}

impl From<Letter> for Message {
    fn from(letter: Letter) -> Message {
        let mut headers: Map<_, _> = serde_json::from_str(&letter.headers).unwrap_or_default();
        headers.retain(|_, value| !value.is_null());
        Message {
            routing_key: letter.routing_key,
            message_id: Some(letter.message_id),
            correlation_id: letter.correlation_id,
            headers,
            body: letter.body.unwrap_or_default(),
            ..Message::default()
        }
    }
}

/// Text as one word of a routing key or of a file's name.
pub(crate) fn word(text: &str) -> String {
    let plain = |c: char| c.is_ascii_alphanumeric() || c == '-';
    let characters = text.chars().take(WORD_LENGTH);
    let word: String = characters.map(|c| if plain(c) { c } else { '_' }).collect();
    if word.is_empty() { "_".to_owned() } else { word }
}

/// The start of a text, at most so many bytes long.
pub(crate) fn clip(text: &str, bytes: usize) -> &str {
    &text[..text.floor_char_boundary(bytes)]
}

/// Whether a routing key fits a topic pattern, where `*` is one word and `#` any number.
pub(crate) fn matches_topic(pattern: &str, key: &str) -> bool {
    let words: Vec<&str> = key.split('.').collect();
    // How many words the pattern so far can have taken, ascending.
    let mut taken = vec![0];
    for part in pattern.split('.') {
        taken = match taken.first() {
            Some(&least) if part == "#" => (least..=words.len()).collect(),
            _ => {
                let fits =
                    |at: &usize| words.get(*at).is_some_and(|word| part == "*" || part == *word);
                taken.into_iter().filter(fits).map(|at| at + 1).collect()
            }
        };
    }
    taken.contains(&words.len())
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn a_name_cannot_add_words_or_leave_a_folder() {
        assert_eq!(word("1998-067A"), "1998-067A");
        assert_eq!(word("../a.b #*é"), "___a_b____");
        assert_eq!(word(&"x".repeat(999)).len(), WORD_LENGTH);
    }

    #[test]
    fn topics_match_as_on_a_broker() {
        for pattern in ["#", "cdm.#", "cdm.*.7.*", "#.9", "cdm.act.7.9.#", "#.7.#"] {
            assert!(matches_topic(pattern, "cdm.act.7.9"), "{pattern}");
        }
        for pattern in ["cdm", "cdm.*", "event.#", "cdm.act.7.9.*", "#.7"] {
            assert!(!matches_topic(pattern, "cdm.act.7.9"), "{pattern}");
        }
    }

    #[test]
    fn a_what_if_is_known_by_any_spelling() {
        let marked = |name: &str, value: Value| {
            let headers = Map::from_iter([(name.to_owned(), value)]);
            Message { headers, ..Message::default() }.is_what_if()
        };
        assert!(marked("what-if", json!(true)) && marked("X-What_If", json!("yes")));
        assert!(!marked("what-if", json!("False")) && !marked("what", json!(true)));
    }
}
