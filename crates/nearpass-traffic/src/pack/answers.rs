//! The answers to a pack, and the CSV file that holds them.

use nalgebra::Vector3;
use serde::{Deserialize, Serialize};

use crate::TrafficError;

/// What is known of each case of a pack.
#[derive(Clone, Debug, PartialEq)]
pub struct Answers(pub(crate) Vec<Answer>);

/// The closest approach of the two objects of a case.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Answer {
    pub(crate) case: String,
    pub(crate) name1: String,
    pub(crate) designator1: String,
    pub(crate) name2: String,
    pub(crate) designator2: String,
    /// Whether it is to be reported.
    pub(crate) expected: bool,
    /// In UTC.
    pub(crate) tca: String,
    pub(crate) miss_distance_m: f64,
    pub(crate) relative_speed_m_s: f64,
    pub(crate) pc: Option<f64>,
    pub(crate) tolerance_m: f64,
    /// The two positions in GCRF.
    pub(crate) x1_m: f64,
    pub(crate) y1_m: f64,
    pub(crate) z1_m: f64,
    pub(crate) x2_m: f64,
    pub(crate) y2_m: f64,
    pub(crate) z2_m: f64,
}

impl Answer {
    pub(crate) fn positions_m(&self) -> [Vector3<f64>; 2] {
        [[self.x1_m, self.y1_m, self.z1_m], [self.x2_m, self.y2_m, self.z2_m]].map(Vector3::from)
    }
}

impl Answers {
    /// Reads what [`Answers::to_csv`] wrote.
    ///
    /// # Errors
    /// If the text is no such table, or holds no case.
    pub fn from_csv(bytes: &[u8]) -> Result<Answers, TrafficError> {
        let source = ccsds_messages::Source::decode(bytes).map_err(|fault| error(fault.message))?;
        let mut reader =
            csv::ReaderBuilder::new().trim(csv::Trim::All).from_reader(source.text().as_bytes());
        let answers: Vec<Answer> = reader.deserialize().collect::<Result<_, _>>().map_err(error)?;
        if answers.is_empty() {
            return Err(error("there is no case in it"));
        }
        Ok(Answers(answers))
    }

    /// A table with a header, and a row for each case.
    ///
    /// # Errors
    /// If a row cannot be written.
    pub fn to_csv(&self) -> Result<String, TrafficError> {
        let mut writer = csv::Writer::from_writer(Vec::new());
        self.0.iter().try_for_each(|answer| writer.serialize(answer)).map_err(error)?;
        String::from_utf8(writer.into_inner().map_err(error)?).map_err(error)
    }

    /// How many approaches are to be reported.
    pub fn approaches(&self) -> usize {
        self.0.iter().filter(|answer| answer.expected).count()
    }
}

fn error(cause: impl ToString) -> TrafficError {
    TrafficError::Answers(cause.to_string())
}
