//! The name under which a CDM is filed.

use ccsds_messages::Cdm;

/// A name that is safe on any file system: the two objects, the TCA and the start of the id.
pub fn file_stem(cdm: &Cdm) -> String {
    let safe = |text: &str, length| -> String {
        text.chars().map(|c| if c.is_ascii_alphanumeric() { c } else { '-' }).take(length).collect()
    };
    let [first, second] = cdm.objects.each_ref().map(|object| &object.metadata.object_designator);
    let [first, second] = [first, second].map(|id| safe(id.trim_start_matches('-'), 40));
    let tca = cdm.relative.tca;
    let date = format!("{:04}{:02}{:02}", tca.year(), tca.month(), tca.day());
    let time = format!("{:02}{:02}{:02}", tca.hour(), tca.minute(), tca.second());
    format!("{date}T{time}_{first}_{second}_{}", safe(&cdm.header.message_id, 12))
}
