//! A message of the bus in one line, for people.

use ccsds_messages::Message as Content;

use crate::bus::message::Message;
use crate::notices::{EventNotice, Receipt, Screened};

impl Message {
    /// What its body says, in a few words.
    pub fn summary(&self) -> String {
        let notice = || serde_json::from_slice::<EventNotice>(&self.body).ok();
        let run = || serde_json::from_slice::<Screened>(&self.body).ok();
        (self.is_cdm().then(|| cdm(&self.body)).flatten())
            .or_else(|| self.receipt().as_ref().map(receipt))
            .or_else(|| notice().map(|notice| format!("TCA {}", notice.tca)))
            .or_else(|| run().as_ref().map(screening))
            .or_else(|| self.header("reason").map(str::to_owned))
            .unwrap_or_else(|| format!("{} bytes", self.body.len()))
    }
}

fn cdm(body: &[u8]) -> Option<String> {
    let Content::Cdm(cdm) = ccsds_messages::read(body, None).messages.pop()? else { return None };
    let relative = &cdm.relative;
    let pc = relative.collision_probability.map_or("unknown".to_owned(), |pc| format!("{pc:.2e}"));
    Some(format!("TCA {}, miss {:.0} m, Pc {pc}", relative.tca, relative.miss_distance_m))
}

fn receipt(receipt: &Receipt) -> String {
    let line = receipt.line.map(|line| format!("line {line}: ")).unwrap_or_default();
    let parts = [
        receipt.reason.as_ref().map(|reason| format!("{line}{reason}")),
        receipt.repeat.then(|| "a repeat".to_owned()),
        (receipt.assessed > 0).then(|| format!("CDMs assessed: {}", receipt.assessed)),
        receipt.screening.as_ref().map(screening),
    ];
    let parts: Vec<String> =
        parts.into_iter().flatten().chain(receipt.notes.first().cloned()).collect();
    format!(
        "{}: {}",
        receipt.file_name.as_ref().unwrap_or(&receipt.correlation_id),
        parts.join("; ")
    )
}

fn screening(screened: &Screened) -> String {
    let Screened { object_count, population, approaches, cleared, .. } = screened;
    match screened.not_screened.iter().find(|gap| gap.object.is_none()) {
        Some(gap) => format!("not screened from {} to {}: {}", gap.start, gap.stop, gap.reason),
        None => format!(
            "screened {object_count} of {population} objects, approaches: {approaches}, cleared: {cleared}"
        ),
    }
}
