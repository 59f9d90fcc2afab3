//! Which message of one input goes with which of the other.

use std::collections::{HashMap, VecDeque};

use ccsds_messages::Message;

use crate::motion::metadata;

/// Pairs messages of one object and epoch, then of one object, and then in the same place.
pub(super) fn pairs(a: Vec<Message>, b: Vec<Message>) -> Vec<[Option<Message>; 2]> {
    let keys: [fn(usize, &Message) -> String; 3] = [
        |_, message| format!("{} {} {}", name(message), message.kind(), date(message)),
        |_, message| name(message),
        |place, _| place.to_string(),
    ];
    // Two catalogue numbers are two objects, wherever they stand in lists of several.
    let is_single = a.len() == 1 && b.len() == 1;
    let has_numbers = !is_single && a.iter().chain(&b).all(|message| number(message).is_some());
    let mut pairs: Vec<_> = a.into_iter().map(|message| [Some(message), None]).collect();
    let mut unpaired: Vec<_> = b.into_iter().map(Some).collect();
    for key in &keys[..if has_numbers { 2 } else { 3 }] {
        let mut waiting: HashMap<String, VecDeque<usize>> = HashMap::new();
        for (place, message) in unpaired.iter().enumerate() {
            if let Some(message) = message {
                waiting.entry(key(place, message)).or_default().push_back(place);
            }
        }
        for (place, pair) in pairs.iter_mut().enumerate() {
            if let [Some(message), partner @ None] = pair {
                let found = waiting.get_mut(&key(place, message)).and_then(VecDeque::pop_front);
                *partner = found.and_then(|place| unpaired[place].take());
            }
        }
    }
    pairs.extend(unpaired.into_iter().flatten().map(|message| [None, Some(message)]));
    pairs
}

/// The catalogue number, designator or name of the object; for a CDM, of the two in either order.
pub(super) fn name(message: &Message) -> String {
    if let Message::Cdm(cdm) = message {
        let mut both = cdm.objects.each_ref().map(designator);
        both.sort_unstable();
        return both.join(" and ");
    }
    let written = metadata(message).first().map(|metadata| match metadata.object_id.as_str() {
        "" | "UNKNOWN" => metadata.object_name.to_uppercase(),
        id => id.to_uppercase(),
    });
    number(message).map(|number| number.to_string()).or(written).unwrap_or_default()
}

/// Without the zeros that some providers put before it.
pub(super) fn designator(object: &ccsds_messages::cdm::Object) -> String {
    object.metadata.object_designator.trim_start_matches('0').to_uppercase()
}

fn number(message: &Message) -> Option<u32> {
    match message {
        Message::Omm(omm) => omm.catalog_number(),
        _ => None,
    }
}

/// To the second, since encodings differ in their decimals.
fn date(message: &Message) -> i64 {
    let epoch = match message {
        Message::Omm(omm) => omm.elements.epoch,
        Message::Opm(opm) => opm.state.epoch,
        Message::Cdm(cdm) => cdm.relative.tca,
        _ => return 0,
    };
    epoch.seconds_since(ccsds_messages::Epoch::default()) as i64
}
