//! The JSON Schemas of what the commands print, and the lists of fields that CSV goes by.

use nearpass_conform::{Comparison, Report};
use nearpass_decide::{EventRow, ProposalRow, Recurrence, Survival, UpdateRow};
use nearpass_pipeline::{Row, keys};
use nearpass_tests::{assert_generated, repository};
use schemars::{JsonSchema, generate::SchemaSettings};

/// Checks the published schema, and gives the names of its fields.
fn published<T: JsonSchema>(name: &str) -> Vec<String> {
    let generator = SchemaSettings::default().for_serialize().into_generator();
    let schema = generator.into_root_schema_for::<T>().to_value();
    assert_generated(&format!("schemas/{name}.schema.json"), &format!("{schema:#}\n"));
    schema["properties"].as_object().into_iter().flatten().map(|(name, _)| name.clone()).collect()
}

#[test]
fn the_published_schemas_are_current_and_csv_has_every_field() {
    published::<Report>("validation");
    published::<Comparison>("comparison");
    assert_eq!(published::<Row>("approach"), Row::FIELDS);
    assert_eq!(published::<EventRow>("event"), EventRow::fields());
    assert_eq!(published::<UpdateRow>("trend"), UpdateRow::FIELDS);
    assert_eq!(published::<Survival>("survival"), Survival::FIELDS);
    assert_eq!(published::<Recurrence>("recurrence"), Recurrence::FIELDS);
    assert_eq!(published::<ProposalRow>("proposal"), ProposalRow::FIELDS);
}

#[test]
fn the_manual_has_every_annotation_and_every_field() {
    for (page, names) in [("docs/cdm.md", keys::ALL), ("docs/command-line.md", Row::FIELDS)] {
        let text = std::fs::read_to_string(repository(page)).unwrap();
        let missing = names.iter().find(|name| !text.contains(&format!("`{name}`")));
        assert_eq!(missing, None, "{page}");
    }
}
