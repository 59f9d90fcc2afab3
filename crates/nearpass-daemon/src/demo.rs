//! The real daemon, on a scratch spool, over a built-in day of traffic.

use std::collections::HashSet;
use std::path::Path;
use std::time::Duration;
use std::{fs, io};

use nearpass_decide::Review;
use nearpass_frames::Instant;
use nearpass_pipeline::{Objects, Settings};
use nearpass_report::Report;
use nearpass_store::{Event, EventFilter, Store, StoredCdm};
use nearpass_traffic::File;
use tokio_util::sync::CancellationToken;

use crate::{Client, Config, Daemon, DaemonError, Listener, Receipt, archive};

/// Only a scratch folder that has filled up makes the daemon this slow.
const LONGEST_SILENCE: Duration = Duration::from_secs(120);

/// What the daemon made of the day.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Demo {
    /// A receipt for each input.
    pub receipts: Vec<Receipt>,
    /// The events, the gravest first, each with its CDMs, the latest last.
    pub events: Vec<(Event, Vec<StoredCdm>)>,
    /// The report of those events, as HTML.
    pub report: String,
}

impl Demo {
    /// Runs the day that starts now.
    pub async fn run(now: Instant) -> Result<Demo, DaemonError> {
        let settings = Settings::default();
        let traffic = nearpass_traffic::demo(now, &settings.earth).map_err(failed)?;
        let scratch = tempfile::tempdir().map_err(failed)?;
        let mut config = config(scratch.path(), traffic.objects_csv).map_err(failed)?;
        config.screening.now = Some(settings.earth.format_utc(traffic.period.start, 0));
        let (mut client, location) = (Client::new(&config)?, config.store_location()?);
        let (mut demo, done) = (Demo::default(), CancellationToken::new());
        let operators = async {
            let _stops_the_daemon = done.drop_guard_ref();
            let mut listener = client.listen(&["receipt.#".to_owned()]).await?;
            for files in [traffic.messages.as_slice()].into_iter().chain(traffic.updates.chunks(1))
            {
                demo.exchange(files, &mut client, &mut listener).await?;
            }
            Ok(())
        };
        tokio::try_join!(Daemon::new(config)?.run(done.cancelled()), operators)?;

        let store = Store::open_read_only(&location).await?;
        for event in store.events(&EventFilter::default(), 0, u32::MAX).await? {
            let cdms = store.cdms_of(&event.id).await?;
            demo.events.push((event, cdms));
        }
        store.close().await;
        demo.report = demo.report_of(traffic.objects_csv, settings, now)?;
        Ok(demo)
    }

    fn report_of(
        &self,
        objects_csv: &str,
        mut settings: Settings,
        now: Instant,
    ) -> Result<String, DaemonError> {
        let objects = Objects::from_csv(objects_csv.as_bytes(), &settings.policy);
        settings.objects = objects.map_err(failed)?;
        let (events, cdms): (Vec<_>, Vec<_>) = self.events.iter().cloned().unzip();
        let mut histories = archive::histories(events, cdms.concat()).map_err(failed)?;
        // The store goes, so the report names events as `events` does on the CDMs that stay.
        for history in &mut histories {
            let alone = Review::of_cdms(history.cdms.clone(), &settings, now).map_err(failed)?;
            alone.events().iter().take(1).for_each(|event| history.id = event.id().to_owned());
        }
        let review = Review::of_histories(histories, &settings, now).map_err(failed)?;
        Report::new(&review).html().map_err(failed)
    }

    /// Sends files, and waits for their receipts.
    async fn exchange(
        &mut self,
        files: &[File],
        client: &mut Client,
        listener: &mut Listener,
    ) -> Result<(), DaemonError> {
        let mut awaited = HashSet::new();
        for File { name, content, .. } in files {
            awaited.insert(client.send(Some(name), content.clone().into_bytes()).await?);
        }
        while !awaited.is_empty() {
            let message = tokio::time::timeout(LONGEST_SILENCE, listener.next()).await;
            let receipt = message.map_err(failed)??.receipt();
            self.receipts.extend(receipt.filter(|receipt| awaited.remove(&receipt.correlation_id)));
        }
        Ok(())
    }
}

fn config(folder: &Path, objects_csv: &str) -> io::Result<Config> {
    let mut config = Config::default();
    config.spool.folder = folder.to_owned();
    config.spool.settle_ms = 0;
    config.http.listen = Some(([127, 0, 0, 1], 0).into());
    config.screening.horizon_days = 1.0;
    fs::write(config.screening.objects_file.insert(folder.join("objects.csv")), objects_csv)?;
    Ok(config)
}

fn failed(cause: impl std::fmt::Display) -> DaemonError {
    DaemonError::Failed(format!("the demonstration failed: {cause}"))
}
