//! The cases of a pack: what each puts to the test, and how.

use nearpass_frames::LocalFrame::Tnw;
use nearpass_frames::TimeScale::{Gps, Tai, Tcb, Tcg, Tdb, Tt, Ut1, Utc};

use crate::message::CovarianceAxes::{Absent, Local, OfStates};
use crate::message::Style;

/// A pair of objects. The second is put in the way of the first.
#[derive(Clone, Copy)]
pub(super) struct Case {
    pub(super) name: &'static str,
    pub(super) first: (First, Style),
    pub(super) second: (Second, Style),
    pub(super) geometry: Geometry,
}

/// What the first object is and how it is published.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum First {
    Oem,
    Omm,
    Tle,
}

/// How the second object is published.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Second {
    Oem,
    /// Two segments, with a burn between them just before the approach.
    OemWithBurn,
    /// The approach lies between two segments, so none is to be reported.
    OemWithGap,
    /// The approach lies among the rows but after the useable span.
    OemUnuseable,
    Opm,
    OpmWithImpulse,
    OpmWithFiniteBurn,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Geometry {
    Crossing,
    InLeapSecond,
    HeadOn,
    DirectHit,
    /// A few metres a second.
    Slow,
    JustInside,
    JustOutside,
    /// The second object is at the perigee of a transfer orbit.
    Eccentric,
    Geostationary,
}

const PLAIN: Style = Style::new("EME2000", Utc);
const CATALOGUE: Style = Style::new("TEME", Utc);

const fn case(name: &'static str, second: Style) -> Case {
    Case {
        name,
        first: (First::Oem, PLAIN),
        second: (Second::Oem, second),
        geometry: Geometry::Crossing,
    }
}

const fn published(name: &'static str, second: Second, style: Style) -> Case {
    Case { second: (second, style), ..case(name, style) }
}

const fn shaped(name: &'static str, geometry: Geometry) -> Case {
    Case { geometry, ..case(name, PLAIN) }
}

/// Each differs from the first in one way, so that a failure names its cause.
///
/// They rise in altitude, and the two that leave their own come last.
pub(super) const CASES: &[Case] = &[
    case("plain", PLAIN),
    case("xml", PLAIN.xml()),
    case("day-of-year", Style { day_of_year: true, ..PLAIN }),
    case("frame-gcrf", Style::new("GCRF", Utc)),
    case("frame-icrf", Style::new("ICRF", Utc)),
    case("frame-itrf", Style::new("ITRF2014", Utc)),
    case("frame-tod", Style::new("TOD", Utc)),
    case("frame-mod", Style::new("MOD", Utc)),
    case("frame-tdr", Style::new("TDR", Utc)),
    case("frame-epoch", Style { frozen: true, ..Style::new("TOD", Utc) }),
    case("time-tai", Style::new("EME2000", Tai)),
    case("time-tt", Style::new("EME2000", Tt)),
    case("time-gps", Style::new("EME2000", Gps)),
    case("time-tdb", Style::new("EME2000", Tdb)),
    case("time-tcb", Style::new("EME2000", Tcb)),
    case("time-tcg", Style::new("EME2000", Tcg)),
    case("time-ut1", Style::new("EME2000", Ut1)),
    Case { geometry: Geometry::InLeapSecond, ..case("leap-second", Style::new("EME2000", Tai)) },
    case("lagrange", Style { interpolation: Some(("LAGRANGE", 7)), ..PLAIN }),
    case("no-interpolation", Style { interpolation: None, ..PLAIN }),
    case("covariance-inertial", PLAIN.covariance(OfStates)),
    case("covariance-itrf", Style::new("ITRF2014", Utc).covariance(OfStates)),
    case("covariance-tnw", PLAIN.covariance(Local(Tnw))),
    case("covariance-sparse", Style { rows_per_covariance: 30, ..PLAIN }),
    case("covariance-absent", PLAIN.covariance(Absent)),
    published("segments", Second::OemWithBurn, PLAIN),
    published("gap", Second::OemWithGap, PLAIN),
    published("useable-span", Second::OemUnuseable, PLAIN),
    published("opm", Second::Opm, PLAIN),
    published("opm-impulse", Second::OpmWithImpulse, PLAIN.xml()),
    published("opm-finite-burn", Second::OpmWithFiniteBurn, PLAIN),
    Case { first: (First::Omm, CATALOGUE), ..case("omm", PLAIN) },
    Case { first: (First::Omm, CATALOGUE.xml()), ..case("omm-xml", PLAIN) },
    Case { first: (First::Tle, CATALOGUE), ..case("tle", PLAIN) },
    shaped("head-on", Geometry::HeadOn),
    shaped("direct-hit", Geometry::DirectHit),
    shaped("slow", Geometry::Slow),
    shaped("just-inside", Geometry::JustInside),
    shaped("just-outside", Geometry::JustOutside),
    shaped("eccentric", Geometry::Eccentric),
    shaped("geostationary", Geometry::Geostationary),
];
