//! The keys of the `COMMENT KEY = value` lines in which a CDM says how it was made.

macro_rules! keys {
    ($($(#[$doc:meta])* $key:ident,)*) => {
        $($(#[$doc])* pub const $key: &str = stringify!($key);)*

        /// Every key.
        pub const ALL: &[&str] = &[$($key),*];
    };
}

keys! {
    /// The program and its version.
    SOFTWARE,
    /// The combined hard-body radius.
    HBR,
    /// Where that radius comes from.
    RADIUS_SOURCE,
    /// `act`, `watch`, `clear` or `unknown`.
    VERDICT,
    /// The policy and rule that gave the verdict.
    VERDICT_RULE,
    /// The probability at which the policy says to act.
    ACTION_THRESHOLD,
    /// The probability method, by its name on the command line.
    PC_METHOD,
    /// Why this method, or why there is no probability.
    PC_REASON,
    /// A repair that was made or a limit that was met.
    PC_NOTE,
    /// The 95 % interval of a Monte Carlo probability.
    PC_INTERVAL,
    /// What the plain 2D method gives.
    PC_2D,
    /// The most that the probability could be.
    MAX_PC,
    /// What that maximum leaves free, and whether it is a bound.
    MAX_PC_METHOD,
    /// The maximum at an assumed aspect ratio, which is no bound.
    RANKING_PC,
    /// Whether smaller covariances would give a higher probability.
    DILUTED,
    /// The miss in sigmas of the combined position covariance.
    MAHALANOBIS_DISTANCE,
    /// The least, median and greatest probability of box-shaped bodies over all attitudes.
    BOX_PC,
    /// Whether a collision would break up both objects.
    CATASTROPHIC,
    /// How many fragments over 5 cm a collision would make.
    FRAGMENTS,
    /// The screening algorithm, with its filters and their pads.
    SCREENING_METHOD,
    /// The volume that was entered, exactly, and the object that it is around.
    SCREENING_VOLUME,
    /// The probability below which approaches were dropped.
    SCREENING_THRESHOLD,
    /// `YES` if the least distance lies at an end of the period or of an orbit.
    AT_EDGE,
    /// `YES` if the two are docked, or are one object under two names.
    CO_LOCATED,
    /// The originator, id and creation date of the CDM that was assessed again.
    SOURCE_CDM,
    /// The probability and method that it printed.
    SOURCE_PC,
    /// One of its comments.
    SOURCE_COMMENT,
    /// The kind, originator, date and hash of an object's orbit message.
    SOURCE_MESSAGE,
    /// The frame of that message.
    SOURCE_FRAME,
    /// Its time scale.
    SOURCE_TIME_SYSTEM,
    /// How the state was carried to the time of closest approach.
    PROPAGATION,
    /// How the covariance was carried there.
    COVARIANCE_PROPAGATION,
    /// Whether the Earth's orientation was measured, and if not the accuracy lost.
    EARTH_ORIENTATION,
    /// A reason to trust a result less than usual, in words.
    CAUTION,
    /// The names of an object's cautions.
    DATA_QUALITY,
    /// The length, width and height of the box that encloses an object.
    BOX_EDGES,
    /// The yaw, pitch and roll of that box, where they are known.
    BOX_ATTITUDE,
    /// The standard deviation of its mass.
    MASS_SIGMA,
}
