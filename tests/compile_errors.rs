//! Every message of the macro, as rustc shows it. `TRYBUILD=overwrite` rewrites the snapshots; read
//! them afterwards.

#[test]
fn messages() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
