//! What a store holds, read for analysis.

use std::collections::HashMap;

use ccsds_messages::Cdm;
use nearpass_decide::{History, Status};
use nearpass_frames::{Earth, Instant, Span};
use nearpass_pipeline::{Input, Orbit};
use nearpass_store::{self as store, Event, EventFilter, Store, StoredCdm, StoredInput};
use rayon::prelude::*;

use crate::{Config, DaemonError};

/// A daemon's store, opened only to look. The daemon may be working on it meanwhile.
#[derive(Debug)]
pub struct Archive(Store);

impl Archive {
    /// Opens the store that a configuration names.
    pub async fn open(config: &Config) -> Result<Archive, DaemonError> {
        Ok(Archive(Store::open_read_only(&config.store_location()?).await?))
    }

    /// Every event with its CDMs, each named by its message id.
    pub async fn histories(&self) -> Result<Vec<History>, DaemonError> {
        let events = self.0.events(&EventFilter::default(), 0, u32::MAX).await?;
        let cdms = cdms_of(&self.0, &events).await?;
        histories(events, cdms).map_err(DaemonError::Failed)
    }

    /// Every orbit that may be current within a period.
    pub async fn orbits(&self, period: Span, earth: &Earth) -> Result<Vec<Orbit>, DaemonError> {
        let period_ns = period.start.as_nanos()..period.stop.as_nanos();
        let mut orbits = Vec::new();
        for number in self.0.inputs_covering(period_ns).await? {
            let Some(input) = self.0.input(number).await? else { continue };
            orbits.extend(orbits_in(&input, earth).map_err(DaemonError::Failed)?);
        }
        Ok(orbits)
    }
}

pub(crate) async fn cdms_of(
    store: &Store,
    events: &[Event],
) -> Result<Vec<StoredCdm>, store::StoreError> {
    store.cdms_of_all(&events.iter().map(|event| event.id.as_str()).collect::<Vec<_>>()).await
}

pub(crate) fn histories(events: Vec<Event>, cdms: Vec<StoredCdm>) -> Result<Vec<History>, String> {
    let mut by_event: HashMap<String, Vec<StoredCdm>> = HashMap::new();
    for cdm in cdms {
        by_event.entry(cdm.event_id.clone()).or_default().push(cdm);
    }
    let with_cdms = |event: Event| (by_event.remove(&event.id).unwrap_or_default(), event);
    let events: Vec<_> = events.into_iter().map(with_cdms).collect();
    events.into_par_iter().map(|(cdms, event)| history(event, cdms)).collect()
}

fn history(event: Event, mut cdms: Vec<StoredCdm>) -> Result<History, String> {
    cdms.sort_by_cached_key(|cdm| {
        (cdm.message_id == event.message_id, cdm.revision, cdm.message_id.clone())
    });
    let read = |StoredCdm { message_id, body, .. }| {
        let cdm = Cdm::read(body.as_bytes()).messages.pop();
        let cdm = cdm.ok_or_else(|| format!("the stored CDM {message_id} cannot be read"))?;
        Ok((message_id, cdm))
    };
    let status = match event.status {
        store::Status::Open => Status::Open,
        store::Status::Cleared => Status::Cleared,
        store::Status::Merged => Status::Merged,
        _ => Status::NotScreened,
    };
    Ok(History::new(event.id, status, cdms.into_iter().map(read).collect::<Result<_, String>>()?))
}

pub(crate) fn orbits_in(input: &StoredInput, earth: &Earth) -> Result<Vec<Orbit>, String> {
    let received = Instant::from_nanos(input.received_ns);
    match Input::read(&input.body, input.file_name.as_deref(), earth, received) {
        Ok(read) => Ok(read.orbits),
        Err(reason) => {
            Err(format!("the stored input {} cannot be read: {reason}", input.correlation_id))
        }
    }
}
