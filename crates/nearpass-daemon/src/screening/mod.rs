//! The worker: takes slices from the store, screens them, and stores what it finds.

mod library;
pub(crate) mod plan;
mod survey;
mod task;

use std::sync::Arc;
use std::time::{Duration, Instant};

use nearpass_store::Worker;
use tokio_util::sync::CancellationToken;

pub(crate) use self::library::Library;
use self::task::Task;
use crate::health::Part;
use crate::service::{Fault, Service, idle};

const HEARTBEAT: Duration = Duration::from_secs(4);

/// Ends when no slice is left after `no_more_inputs`, or at once on `give_up`.
pub(crate) async fn work(
    service: Arc<Service>,
    no_more_inputs: CancellationToken,
    give_up: CancellationToken,
) {
    let worker = Worker::new(&service.store);
    let heartbeats = async {
        loop {
            tokio::time::sleep(HEARTBEAT).await;
            // A failure shows in the claim that follows, and until then costs only double work.
            let _ = tokio::time::timeout(2 * HEARTBEAT, worker.heartbeat()).await;
        }
    };
    let slices = || take_slices(&service, &worker, &no_more_inputs, &give_up);
    tokio::select! {
        () = service.supervise(Part::Screening, &no_more_inputs, slices) => {}
        () = heartbeats => {}
    }
}

async fn take_slices(
    service: &Service,
    worker: &Worker,
    no_more_inputs: &CancellationToken,
    give_up: &CancellationToken,
) -> Result<(), Fault> {
    while !give_up.is_cancelled() {
        let last_look = no_more_inputs.is_cancelled();
        let claimed = service.in_time(worker.claim()).await?;
        service.health.works(Part::Screening);
        let Some((job, slice)) = claimed else {
            if last_look {
                break;
            }
            idle(&service.new_jobs, no_more_inputs).await;
            continue;
        };
        tracing::debug!(job = job.number, attempt = slice.attempts, "slice taken");
        let (started, task) = (Instant::now(), Task::new(service, &job, &slice));
        match give_up.run_until_cancelled(task.finish()).await {
            Some(outcome) => outcome?,
            None => service.in_time(worker.release(&slice)).await?,
        }
        service.metrics.slice_seconds.observe(started.elapsed().as_secs_f64());
    }
    Ok(())
}
