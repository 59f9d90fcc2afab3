//! The Earth's leap seconds and orientation, and all that depends on them.

mod daily;
mod finals;
mod leap_seconds;
mod orientation;
mod quality;
mod rotation;
mod sky;
mod time;

use std::fmt;
use std::sync::{Arc, LazyLock};

use self::daily::DailyCubic;
use self::leap_seconds::LeapSeconds;
use self::orientation::OrientationTable;
pub use self::quality::{OrientationQuality, OrientationSource};
use self::rotation::SlowRotations;
use self::sky::Sky;

/// The Modified Julian Date of 2000-01-01, from which days are counted here.
const ORIGIN_MJD: i64 = 51_544;

/// An IERS file that cannot be used.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum EarthDataError {
    /// A line is not what the layout asks for.
    #[error("{file}, line {line}: {cause}")]
    Line {
        /// The kind of file.
        file: &'static str,
        /// Counted from 1.
        line: usize,
        /// What is wrong with it.
        cause: &'static str,
    },
    /// The file holds too little to use.
    #[error("{0} holds no data")]
    Empty(&'static str),
    /// UT1 - UTC steps by a second on a day that has no leap second, or the reverse.
    #[error(
        "the orientation and the leap seconds disagree about a leap second before MJD {0}: \
         renew both files"
    )]
    LeapSecondMismatch(i64),
}

/// Leap seconds and Earth orientation: converts time scales and frames. Cheap to clone.
#[derive(Clone)]
pub struct Earth(Arc<Tables>);

struct Tables {
    leap_seconds: LeapSeconds,
    orientation: OrientationTable,
    slow_rotations: SlowRotations,
    sky: Sky,
    tdb_minus_tt_s: DailyCubic<1, 1>,
}

impl Earth {
    /// The IERS data that was current when this crate was released.
    pub fn embedded() -> Earth {
        static EMBEDDED: LazyLock<Earth> =
            LazyLock::new(|| Earth::new(LeapSeconds::embedded(), OrientationTable::embedded()));
        EMBEDDED.clone()
    }

    /// The embedded data, renewed from the bytes of the IERS files `finals2000A` (`.all`, `.data`
    /// or `.daily`) and `Leap_Second.dat`. Either may be left out.
    ///
    /// # Errors
    /// If a file cannot be read, or the two disagree about a leap second.
    pub fn from_iers(
        finals: Option<&[u8]>,
        leap_seconds: Option<&[u8]>,
    ) -> Result<Earth, EarthDataError> {
        let leap_seconds = match leap_seconds {
            Some(bytes) => LeapSeconds::parse(&text(bytes))?,
            None => LeapSeconds::embedded(),
        };
        let mut orientation = OrientationTable::embedded();
        if let Some(bytes) = finals {
            orientation = orientation.continued_by(finals::parse(&text(bytes))?);
        }
        orientation.check_against(&leap_seconds)?;
        Ok(Earth::new(leap_seconds, orientation))
    }

    fn new(leap_seconds: LeapSeconds, orientation: OrientationTable) -> Earth {
        Earth(Arc::new(Tables {
            leap_seconds,
            orientation,
            slow_rotations: SlowRotations::default(),
            sky: Sky::default(),
            tdb_minus_tt_s: DailyCubic::default(),
        }))
    }
}

fn text(bytes: &[u8]) -> std::borrow::Cow<'_, str> {
    String::from_utf8_lossy(bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes))
}

impl fmt::Debug for Earth {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let end = self.format_utc(self.orientation_span().stop, 0);
        write!(f, "Earth(orientation until {end})")
    }
}
