pub(super) fn listings(
    _: &[u8],
    _: &nearpass_risk::Policy,
) -> Result<(Vec<super::Listing>, Vec<String>), super::ObjectsError> {
    Err(super::ObjectsError { line: 1, cause: "no reader yet".into() })
}
