//! The probability of one encounter by every method, side by side.

use nearpass_decide::words::probability;
use nearpass_decide::{Event, Review};
use nearpass_risk::Method;

use crate::table::{Cell, NUMBER, TEXT, Table};

const METHODS: [(Method, &str); 8] = [
    (Method::Disc, "Plain 2D"),
    (Method::Foster, "Foster"),
    (Method::Chan, "Chan"),
    (Method::Patera, "Patera"),
    (Method::Alfano, "Alfano"),
    (Method::Alfriend, "Alfriend"),
    (Method::Nc2d, "2D-Nc, curved"),
    (Method::Nc3d, "3D-Nc, curved"),
];
/// The bars span this many powers of ten below the highest value.
const DECADES: f64 = 5.0;

pub(super) fn table(review: &Review, event: &Event) -> Table {
    let (conjunction, options) = (event.conjunction(), review.settings().options);
    let (assessment, encounter) = (conjunction.assessment(), conjunction.encounter());
    let by = |method: Method| match assessment.plane?.probability_by(method) {
        _ if assessment.method == Some(method) => assessment.pc,
        Ok(pc) => Some(pc),
        Err(_) => encounter.assess(&options.method(method)).pc,
    };
    let mut values: Vec<(&str, bool, f64)> = (METHODS.iter())
        .filter_map(|&(method, name)| Some((name, assessment.method == Some(method), by(method)?)))
        .collect();
    if let Some((method, pc)) = assessment.method.zip(assessment.pc)
        && !values.iter().any(|&(_, is_used, _)| is_used)
    {
        values.push((method.name(), true, pc));
    }
    let others = [
        ("In the CDM", event.latest().cdm().relative.collision_probability),
        ("Maximum", assessment.maximum.map(|maximum| maximum.pc)),
    ];
    values.extend(others.into_iter().filter_map(|(name, pc)| Some((name, false, pc?))));
    let highest = values.iter().fold(f64::MIN_POSITIVE, |highest, value| value.2.max(highest));
    let line = |&(name, is_used, pc): &(&str, bool, f64)| {
        let name = if is_used { Cell::new(name).coloured("used") } else { Cell::new(name) };
        vec![name, Cell::new(probability(pc)), Cell::bar(1.0 + (pc / highest).log10() / DECADES)]
    };
    Table::new(&[("Method", TEXT), ("Probability", NUMBER), ("", TEXT)], values.iter().map(line))
}
