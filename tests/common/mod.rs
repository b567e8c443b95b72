//! Running the built program.

use std::process::Command;

use serde_json::Value;

/// The program with its words. Nothing in them may hold a space.
pub fn cornerlot(words: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_cornerlot"));
    // A county that the developer has downloaded must not stand in for the demo.
    command
        .env("CORNERLOT_HOME", env!("CARGO_TARGET_TMPDIR"))
        .arg("--offline")
        .args(words.split_whitespace());
    command
}

#[track_caller]
pub fn json(command: &mut Command) -> Value {
    let output = command.arg("--json").output().unwrap();
    assert!(
        output.status.success(),
        "{command:?}: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    serde_json::from_slice(&output.stdout).unwrap()
}

/// The one message of a run that must end with this code and print no result.
#[track_caller]
pub fn refusal(command: &mut Command, code: i32) -> String {
    let output = command.output().unwrap();
    let message = String::from_utf8(output.stderr).unwrap();
    assert_eq!(
        (output.status.code(), output.stdout.len()),
        (Some(code), 0),
        "{command:?}: {message}"
    );
    message
}

#[track_caller]
pub fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}
