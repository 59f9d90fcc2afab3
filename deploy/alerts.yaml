groups:
  - name: nearpass
    rules:
      - alert: NearpassDown
        expr: absent(nearpass_ready == 1)
        for: 5m
        labels: {severity: page}
        annotations:
          summary: No worker is ready, so no warning is being issued. See /readyz and the log.
      - alert: NearpassOutboxStuck
        expr: min_over_time(nearpass_outbox_messages[15m]) > 0 and on (instance) increase(nearpass_failures_total{part="outbox"}[15m]) > 0
        for: 5m
        labels: {severity: page}
        annotations:
          summary: Warnings wait because the broker is away or refuses them.
      - alert: NearpassWorkSetAside
        expr: increase(nearpass_set_aside_total[1h]) > 0
        labels: {severity: page}
        annotations:
          summary: An input or a slice failed every time and was not screened. See the log.
      - alert: NearpassScreeningBehind
        expr: min_over_time(nearpass_pending_slices[1h]) > 0
        for: 1h
        labels: {severity: ticket}
        annotations:
          summary: The queue of slices has not emptied for an hour. Add workers.
      - alert: NearpassNoInput
        expr: sum(increase(nearpass_inputs_total{outcome="accepted"}[24h])) == 0
        for: 1h
        labels: {severity: ticket}
        annotations:
          summary: Nothing new has arrived for a day, so the orbits are going stale.
      - alert: NearpassInputsRejected
        expr: sum(increase(nearpass_inputs_total{outcome="rejected"}[1h])) > 0
        labels: {severity: ticket}
        annotations:
          summary: Inputs were refused. Their reasons are in the queue nearpass.rejected.
      - alert: NearpassEventNotScreened
        expr: sum(increase(nearpass_published_total{kind="event.not_screened"}[1h])) > 0
        labels: {severity: ticket}
        annotations:
          summary: An event has lost an orbit, and nothing is known of it now.
      - alert: NearpassFileUnusable
        expr: nearpass_stale_settings > 0
        for: 10m
        labels: {severity: ticket}
        annotations:
          summary: A changed objects, policy or IERS file cannot be used, and will stop a restart.
      - alert: NearpassEarthOrientationEnding
        expr: nearpass_orientation_seconds < 30 * 86400
        for: 1h
        labels: {severity: ticket}
        annotations:
          summary: The Earth orientation data ends within a month. Renew screening.eop_file.
      - alert: NearpassCollisionWarning
        expr: sum(increase(nearpass_published_total{kind="cdm.act"}[15m])) > 0
        labels: {severity: page}
        annotations:
          summary: A CDM with the verdict "act" was published.
