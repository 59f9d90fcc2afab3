//! A day of traffic among fictional operators.

use nearpass_frames::{CalendarTime, Earth, Instant, Span, TimeScale};
use nearpass_orbit::{Manoeuvre, OrbitError, Trajectory};

use crate::flight::{Flight, burn};
use crate::geometry::{Circle, Passing};
use crate::message::{Author, CovarianceAxes, Style};
use crate::{File, TrafficError};

const HOUR_S: f64 = 3600.0;

const fn operator(originator: &'static str, frame: &'static str, scale: TimeScale) -> Style {
    Style { originator, step_s: 300.0, rows_per_covariance: 12, ..Style::new(frame, scale) }
}

const ALDER: Style = operator("ALDER", "EME2000", TimeScale::Utc);
const BOREAL: Style = operator("BOREAL", "ITRF2014", TimeScale::Gps);
const CIRRUS: Style = operator("CIRRUS", "TOD", TimeScale::Tt);
const DUNLIN: Style = operator("DUNLIN", "GCRF", TimeScale::Tai).xml();
const TRACKER: Style =
    operator("TRACKER", "ICRF", TimeScale::Tdb).covariance(CovarianceAxes::OfStates).xml();
const CATALOGUE: Style = operator("TRACKER", "TEME", TimeScale::Utc);

/// An object's name and its international designator, of a launch that never was.
type Names = (&'static str, &'static str);

const OBJECTS_CSV: &str = "\
id,aliases,name,type,radius_m,mass_kg,maneuverable,operator,email
90001,2021-901A,ALDER-1,PAYLOAD,5,650,YES,Alder Imaging,flight@alder.example
90002,2021-901B,ALDER-2,PAYLOAD,5,650,YES,Alder Imaging,flight@alder.example
90003,2023-902A,BOREAL-7,PAYLOAD,4,280,YES,Boreal Networks,flight@boreal.example
90004,2024-903C,CIRRUS-3,PAYLOAD,2,400,NO,Cirrus Weather,flight@cirrus.example
90005,2019-904A,DUNLIN-1,PAYLOAD,18,3400,YES,Dunlin Broadcast,flight@dunlin.example
90006,2009-905F,KESTREL DEB,DEBRIS,0.5,2,NO,,
90007,1994-906B,OSPREY R/B,ROCKET BODY,4,1400,NO,,
90008,2009-905K,KESTREL PANEL,DEBRIS,1.5,30,NO,,
90009,1998-907A,PETREL,PAYLOAD,12,1900,NO,,
";

/// Successive orbits of BOREAL-7, which close in on a danger: the radial sigma, and the miss.
const CLOSING_IN: [(f64, [f64; 2]); 5] = [
    (70.0, [160.0, -2900.0]),
    (45.0, [-75.0, 1400.0]),
    (26.0, [48.0, -620.0]),
    (14.0, [-6.0, 210.0]),
    (8.0, [10.0, -60.0]),
];
/// Those of CIRRUS-3, by which a danger falls away.
const FALLING_AWAY: [(f64, [f64; 2]); 4] =
    [(30.0, [35.0, -410.0]), (22.0, [52.0, 330.0]), (13.0, [66.0, 150.0]), (8.0, [70.0, 240.0])];
const SIGMA_M: f64 = 8.0;

/// A day of traffic.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Demo {
    /// The day that the ephemerides cover.
    pub period: Span,
    /// What arrives first: an orbit for each object, and last one message that must be refused.
    pub messages: Vec<File>,
    /// What arrives afterwards, each once those before it are screened: better orbits of two
    /// objects, and last an ephemeris with a burn, which clears an event.
    pub updates: Vec<File>,
    /// The objects file: catalogue numbers, sizes, masses and operators.
    pub objects_csv: &'static str,
}

/// The traffic of the day that begins at the last whole minute before `start`.
///
/// | Hours on | Objects | Last miss | What it shows |
/// |---|---|---|---|
/// | 5 | ALDER-1, KESTREL DEB | 180 m | An element set has no covariance |
/// | 9 | ALDER-1, CIRRUS-3 | 250 m | Better orbits make it improbable |
/// | 12 | ALDER-1, OSPREY R/B | 2.4 km | Harmless |
/// | 15 | DUNLIN-1, PETREL | 3.1 km | Geostationary |
/// | 18 | ALDER-2, KESTREL PANEL | 41 m | Dangerous, until ALDER-2 plans a burn |
/// | 21 | ALDER-1, BOREAL-7 | 61 m | Better orbits show it to be dangerous |
///
/// # Errors
/// If `start` lies outside the years 1900 to 2100.
pub fn demo(start: Instant, earth: &Earth) -> Result<Demo, TrafficError> {
    let minute = CalendarTime { second: 0, nanosecond: 0, ..earth.calendar(start, TimeScale::Utc) };
    let start = earth.instant(minute, TimeScale::Utc)?;
    let period = Span::new(start, start.plus_seconds(24.0 * HOUR_S));
    let demo = Demo { period, messages: Vec::new(), updates: Vec::new(), objects_csv: OBJECTS_CSV };
    let mut day = Day { earth, demo };
    day.around_alder_1()?;
    day.around_alder_2()?;
    day.geostationary()?;
    day.unplaceable()?;
    Ok(day.demo)
}

struct Day<'a> {
    earth: &'a Earth,
    demo: Demo,
}

impl<'a> Day<'a> {
    fn around_alder_1(&mut self) -> Result<(), TrafficError> {
        let debris = self.catalogued()?;
        let alder =
            self.passing(&debris, 5.13, Passing::new(97.0, 0.995, [30.0, 177.5]), SIGMA_M)?;
        self.send_oem(ALDER, ("ALDER-1", "2021-901A"), &alder)?;
        let alder = &alder.trajectory;
        let stage =
            self.passing(alder, 12.27, Passing::new(148.0, 1.012, [-290.0, 2380.0]), SIGMA_M)?;
        self.send_oem(TRACKER, ("OSPREY R/B", "1994-906B"), &stage)?;
        for (issue, (sigma_m, miss_m)) in CLOSING_IN.into_iter().enumerate() {
            let boreal =
                self.passing(alder, 21.36, Passing::new(-121.0, 0.994, miss_m), sigma_m)?;
            let author = self.author(BOREAL, ("BOREAL-7", "2023-902A"), issue);
            self.send(author.file(author.oem(&boreal)?)?, issue);
            if let Some(&(sigma_m, miss_m)) = FALLING_AWAY.get(issue) {
                let cirrus =
                    self.passing(alder, 9.42, Passing::new(-64.0, 1.006, miss_m), sigma_m)?;
                let author = self.author(CIRRUS, ("CIRRUS-3", "2024-903C"), issue);
                self.send(author.file(author.opm(&cirrus)?)?, issue);
            }
        }
        Ok(())
    }

    fn catalogued(&mut self) -> Result<Trajectory, TrafficError> {
        let (earth, period) = (self.earth, self.demo.period);
        let start = earth.calendar(period.start, TimeScale::Utc);
        let midnight =
            earth.instant(CalendarTime { hour: 0, minute: 0, ..start }, TimeScale::Utc)?;
        // Nine minutes are a whole number of a TLE's units of time.
        let since_s = (period.start.seconds_since(midnight) / 540.0).floor() * 540.0;
        let elements = Circle::new(820.0, 74.0, 40.0).elements(midnight.plus_seconds(since_s));
        self.send(
            self.author(CATALOGUE, ("KESTREL DEB", "2009-905F"), 0).tle(90_006, &elements),
            0,
        );
        Ok(Trajectory::from_elements(&elements, period, earth)?)
    }

    fn around_alder_2(&mut self) -> Result<(), TrafficError> {
        let (names, orbit) = (("ALDER-2", "2021-901B"), Circle::new(520.0, 97.5, 200.0));
        let alder = self.starting_on(orbit, &[])?;
        self.send_oem(ALDER, names, &alder)?;
        let passing = Passing::new(132.0, 1.005, [-8.0, 40.0]);
        let panel = self.passing(&alder.trajectory, 18.58, passing, SIGMA_M)?;
        self.send_oem(TRACKER, ("KESTREL PANEL", "2009-905K"), &panel)?;
        let evading = self.starting_on(orbit, &[burn(self.after(2.0), 0.8)])?;
        let author = self.author(ALDER, names, CLOSING_IN.len());
        let update =
            File { name: "alder-2-burn.oem".into(), ..author.file(author.oem(&evading)?)? };
        self.demo.updates.push(update);
        Ok(())
    }

    fn geostationary(&mut self) -> Result<(), TrafficError> {
        let dunlin = self.starting_on(Circle::new(35_786.0, 0.05, 75.0), &[])?;
        self.send_oem(DUNLIN, ("DUNLIN-1", "2019-904A"), &dunlin)?;
        let passing = Passing::new(12.0, 1.002, [600.0, 3040.0]);
        let petrel = self.passing(&dunlin.trajectory, 15.71, passing, 10.0 * SIGMA_M)?;
        self.send_oem(TRACKER, ("PETREL", "1998-907A"), &petrel)
    }

    /// A state in a frame of the operator's own invention.
    fn unplaceable(&mut self) -> Result<(), TrafficError> {
        let author = self.author(CIRRUS, ("CIRRUS-4", "2024-903D"), 0);
        let mut opm = author.opm(&self.starting_on(Circle::new(1300.0, 66.0, 0.0), &[])?)?;
        opm.metadata.ref_frame = "LAUNCH_PAD".into();
        self.send(author.file(opm)?, 0);
        Ok(())
    }

    fn after(&self, hours: f64) -> Instant {
        self.demo.period.start.plus_seconds(hours * HOUR_S)
    }

    fn starting_on(&self, orbit: Circle, burns: &[Manoeuvre]) -> Result<Flight, OrbitError> {
        let period = self.demo.period;
        Flight::through((period.start, orbit.state()), period, SIGMA_M, burns, self.earth)
    }

    fn passing(
        &self,
        other: &Trajectory,
        hours: f64,
        passing: Passing,
        sigma_m: f64,
    ) -> Result<Flight, OrbitError> {
        let tca = self.after(hours);
        let state = passing.state(&other.state(tca)?);
        Flight::through((tca, state), self.demo.period, sigma_m, &[], self.earth)
    }

    /// An object's orbits are issued every six hours, the last an hour before the day begins.
    fn author(&self, style: Style, (name, designator): Names, issue: usize) -> Author<'a> {
        let created = self.after(6.0 * (issue as f64 - CLOSING_IN.len() as f64) - 1.0);
        Author { earth: self.earth, style, name, designator, created }
    }

    fn send_oem(
        &mut self,
        style: Style,
        names: Names,
        flight: &Flight,
    ) -> Result<(), TrafficError> {
        let author = self.author(style, names, 0);
        self.send(author.file(author.oem(flight)?)?, 0);
        Ok(())
    }

    fn send(&mut self, file: File, issue: usize) {
        if issue == 0 {
            self.demo.messages.push(file);
        } else {
            let name = file.name.replacen('.', &format!("-update-{issue}."), 1);
            self.demo.updates.push(File { name, ..file });
        }
    }
}
