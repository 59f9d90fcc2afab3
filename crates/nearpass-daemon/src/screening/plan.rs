//! Turns what must be screened into stored jobs.

use nearpass_store::{Change, Horizon, Job, Slice, StoreError};

use crate::events::WINDOW_NS;
use crate::notices::Receipt;
use crate::service::Service;
use crate::upkeep::HOUR_NS;

/// An input with more orbits is a catalogue: it is cut into slices, which other inputs overtake.
const FEW_ORBITS: usize = 100;

/// Where screening starts. It moves in steps, so that a job does not depend on the moment.
pub(crate) fn present(horizon: &Horizon, now_ns: i64) -> i64 {
    let elapsed = now_ns.saturating_sub(horizon.start_ns).max(0);
    horizon.start_ns + elapsed - elapsed % WINDOW_NS
}

/// The job that screens what an input has changed.
pub(crate) fn input(
    service: &Service,
    number: i64,
    horizon: &Horizon,
    from_ns: i64,
    receipt: &Receipt,
) -> (Job, Vec<Slice>) {
    let job = Job { receipt: receipt.to_json(), ..job(number, horizon, from_ns) };
    let slices = if receipt.orbits > FEW_ORBITS {
        slices(service, &job)
    } else {
        vec![Slice { number, start_ns: from_ns, stop_ns: job.stop_ns, ..Slice::default() }]
    };
    (job, slices)
}

/// Queues a screening of all against all.
pub(crate) async fn run(
    service: &Service,
    change: &mut Change,
    horizon: &Horizon,
    from_ns: i64,
) -> Result<(), StoreError> {
    if from_ns >= horizon.stop_ns {
        return Ok(());
    }
    let job = Job { everything: true, ..job(change.next_number(), horizon, from_ns) };
    let slices = slices(service, &job);
    change.add_jobs(&[job], &slices).await
}

fn job(number: i64, horizon: &Horizon, from_ns: i64) -> Job {
    Job { number, start_ns: horizon.start_ns, stop_ns: horizon.stop_ns, from_ns, ..Job::default() }
}

fn slices(service: &Service, job: &Job) -> Vec<Slice> {
    let length_ns = (service.config.screening.slice_hours * HOUR_NS) as i64;
    let starts = (job.from_ns..job.stop_ns).step_by(length_ns as usize);
    let slice = |start_ns: i64| Slice {
        number: job.number,
        start_ns,
        stop_ns: job.stop_ns.min(start_ns.saturating_add(length_ns)),
        priority: 1,
        attempts: 0,
    };
    starts.map(slice).collect()
}
