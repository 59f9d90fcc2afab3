//! Grades CDMs against the answers to a pack.

mod errors;

use std::fmt;

use ccsds_messages::cdm::ObjectMetadata;
use ccsds_messages::{Cdm, Message, Severity};
use nearpass_frames::{Earth, Instant};
use nearpass_pipeline::source::cdm_states;
use serde::{Serialize, Serializer};

use self::errors::Errors;
use crate::pack::Answer;
use crate::{Answers, TrafficError};

/// A CDM further than this from the approach of its pair is about another one.
const SAME_APPROACH_S: f64 = 300.0;

/// How a CDM, or the lack of one, stands against the answers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Grade {
    /// A conforming CDM gives the approach within every tolerance.
    Found,
    /// No CDM is about the approach.
    Missed,
    /// A CDM is about no approach that was to be reported.
    Spurious,
    /// A CDM is about the approach, but a number in it is wrong.
    OutOfTolerance,
    /// A file cannot be read as a CDM, or its numbers are right but it breaks the standard.
    NotConforming,
}

impl Grade {
    /// Every grade.
    pub const ALL: &[Grade] = &[
        Grade::Found,
        Grade::Missed,
        Grade::Spurious,
        Grade::OutOfTolerance,
        Grade::NotConforming,
    ];

    /// Its name in output.
    pub fn name(self) -> &'static str {
        match self {
            Grade::Found => "found",
            Grade::Missed => "missed",
            Grade::Spurious => "spurious",
            Grade::OutOfTolerance => "out-of-tolerance",
            Grade::NotConforming => "not-conforming",
        }
    }
}

impl fmt::Display for Grade {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl Serialize for Grade {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

/// The grade of one CDM, or of an approach that has none. An error is the CDM less the answer.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Mark {
    /// The case that the objects belong to.
    pub case: Option<String>,
    /// The grade.
    pub grade: Grade,
    /// Where the CDM came from.
    pub file: Option<String>,
    /// The error of the time of closest approach.
    pub tca_error_s: Option<f64>,
    /// The error of the miss distance.
    pub miss_error_m: Option<f64>,
    /// The CDM's probability over the answer's.
    pub pc_ratio: Option<f64>,
    /// All that is wrong.
    pub faults: Vec<String>,
}

impl Mark {
    /// The names of its fields, in order.
    pub const FIELDS: &[&str] =
        &["case", "grade", "file", "tca_error_s", "miss_error_m", "pc_ratio", "faults"];

    fn new(grade: Grade, case: Option<&Answer>, faults: Vec<String>) -> Mark {
        let case = case.map(|answer| answer.case.clone());
        Mark {
            case,
            grade,
            file: None,
            tca_error_s: None,
            miss_error_m: None,
            pc_ratio: None,
            faults,
        }
    }
}

/// Takes a partner's files one by one, and then gives the marks.
#[derive(Clone, Debug)]
pub struct Scorer {
    earth: Earth,
    cases: Vec<Case>,
    /// The marks of files that belong to no case.
    strays: Vec<Mark>,
}

#[derive(Clone, Debug)]
struct Case {
    answer: Answer,
    tca: Instant,
    is_reported: bool,
    marks: Vec<Mark>,
}

impl Scorer {
    /// A scorer that has seen no CDM.
    ///
    /// # Errors
    /// If the time of an answer cannot be read.
    pub fn new(answers: Answers, earth: &Earth) -> Result<Scorer, TrafficError> {
        let case = |answer: Answer| {
            Ok(Case {
                tca: earth.parse_utc(&answer.tca)?,
                answer,
                is_reported: false,
                marks: Vec::new(),
            })
        };
        let cases: Result<_, TrafficError> = answers.0.into_iter().map(case).collect();
        Ok(Scorer { earth: earth.clone(), cases: cases?, strays: Vec::new() })
    }

    /// Grades every CDM in a file.
    pub fn add(&mut self, file: &str, bytes: &[u8]) {
        let reading = ccsds_messages::read(bytes, None);
        let breaches =
            reading.diagnostics.iter().filter(|found| found.severity != Severity::Warning);
        let mut breaches: Vec<_> = breaches.map(ToString::to_string).collect();
        let mut cdms = 0;
        for message in &reading.messages {
            if let Message::Cdm(cdm) = message {
                self.add_cdm(file, cdm, &breaches);
                cdms += 1;
            }
        }
        if cdms == 0 {
            if breaches.is_empty() {
                breaches.push("there is no CDM in it".into());
            }
            self.strays.push(Mark {
                file: Some(file.into()),
                ..Mark::new(Grade::NotConforming, None, breaches)
            });
        }
    }

    fn add_cdm(&mut self, file: &str, cdm: &Cdm, breaches: &[String]) {
        let named = self.cases.iter_mut().find_map(|case| Some((case.order_in(cdm)?, case)));
        let (mut mark, marks) = match named {
            Some((order, case)) => (case.grade(cdm, order, breaches, &self.earth), &mut case.marks),
            None => {
                let [first, second] =
                    cdm.objects.each_ref().map(|object| &object.metadata.object_name);
                let fault = format!("{first} and {second} are not the pair of any case");
                (Mark::new(Grade::Spurious, None, vec![fault]), &mut self.strays)
            }
        };
        mark.file = Some(file.into());
        mark.faults.extend_from_slice(breaches);
        marks.push(mark);
    }

    /// The marks in the order of the cases, then those of files that belong to none.
    pub fn finish(self) -> Vec<Mark> {
        let marks = self.cases.into_iter().flat_map(|case| {
            let is_missed = case.answer.expected && !case.is_reported;
            let fault = format!("no CDM for {} and {}", case.answer.name1, case.answer.name2);
            let missed =
                is_missed.then(|| Mark::new(Grade::Missed, Some(&case.answer), vec![fault]));
            missed.into_iter().chain(case.marks)
        });
        marks.chain(self.strays).collect()
    }
}

impl Case {
    /// Which objects of a CDM are the first and the second of this case, if it is about them.
    fn order_in(&self, cdm: &Cdm) -> Option<[usize; 2]> {
        let Answer { name1, designator1, name2, designator2, .. } = &self.answer;
        [[0, 1], [1, 0]].into_iter().find(|&[first, second]| {
            is_called(&cdm.objects[first].metadata, [name1, designator1])
                && is_called(&cdm.objects[second].metadata, [name2, designator2])
        })
    }

    fn grade(&mut self, cdm: &Cdm, order: [usize; 2], breaches: &[String], earth: &Earth) -> Mark {
        let mark = |grade, fault: String| Mark::new(grade, Some(&self.answer), vec![fault]);
        if !self.answer.expected {
            return mark(Grade::Spurious, "this pair has no approach to report".into());
        }
        let (tca, states) = match cdm_states(cdm, earth) {
            Ok(placed) => placed,
            Err(cause) => return mark(Grade::NotConforming, cause.to_string()),
        };
        let late_s = tca.seconds_since(self.tca);
        if late_s.abs() > SAME_APPROACH_S {
            return mark(
                Grade::Spurious,
                format!("TCA is {late_s:+.0} s from this pair's only approach"),
            );
        }
        self.is_reported = true;
        let errors = Errors::new(&self.answer, cdm, late_s, order.map(|index| states[index]));
        let faults = errors.faults();
        let grade = match (faults.is_empty(), breaches.is_empty()) {
            (false, _) => Grade::OutOfTolerance,
            (true, false) => Grade::NotConforming,
            (true, true) => Grade::Found,
        };
        Mark {
            tca_error_s: Some(late_s),
            miss_error_m: Some(errors.miss_m),
            pc_ratio: errors.pc_ratio,
            ..Mark::new(grade, Some(&self.answer), faults)
        }
    }
}

fn is_called(object: &ObjectMetadata, names: [&String; 2]) -> bool {
    let given = [&object.object_name, &object.international_designator, &object.object_designator];
    given.iter().any(|given| names.iter().any(|name| given.trim().eq_ignore_ascii_case(name)))
}
