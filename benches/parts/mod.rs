//! The benchmark. Every figure is a ratio to a peer or a bound, from the same run, and every answer is checked.

mod chains;
mod city;
mod clustering;
mod ends;
mod floor;
#[cfg(feature = "cch-peer")]
mod hierarchy;
mod maps;
mod paper;
mod people;
mod support;
mod sweeps;
mod targets;

use std::process::ExitCode;

use support::{Outcome, output_of, plot, project, run_alone, scratch, shared, timed, verdict};

type Part = (&'static str, fn() -> Outcome);

const PARTS: [Part; 20] = [
    ("targets", targets::maine),
    ("hard", targets::hard_maps),
    ("one-way", targets::one_way),
    ("people", people::share),
    ("city", city::run),
    ("picture", city::picture),
    ("report", city::report),
    ("own-rules", chains::own_rules),
    ("dragging", city::dragging),
    ("tuning", people::tuning),
    ("lookalike", chains::speed),
    ("chains", chains::figures),
    ("comparing", chains::comparing),
    ("plans", people::plans),
    ("sweeps", sweeps::run),
    ("clustering", clustering::run),
    ("paper", paper::run),
    ("loading", ends::loading),
    ("case-study", ends::case_study),
    ("frames", ends::frames),
];

/// Runs the parts named on the command line, or all of them.
pub fn run() -> ExitCode {
    let args: Vec<String> = std::env::args()
        .skip(1)
        .filter(|arg| !arg.starts_with("--"))
        .collect();
    let outcome = match args.split_first() {
        // A job in a process of its own, so that its peak memory can be measured.
        Some((first, job)) if first == "alone" => ends::alone(job),
        _ if args
            .iter()
            .any(|arg| PARTS.iter().all(|(name, _)| name != arg)) =>
        {
            Err(format!("the parts are {}", PARTS.map(|(name, _)| name).join(", ")).into())
        }
        _ => run_parts(&args),
    };
    outcome.map_or_else(
        |why| {
            eprintln!("error: {why}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

/// Runs the parts in `names`, or all if it is empty, up to the first that fails.
fn run_parts(names: &[String]) -> Outcome {
    for (name, part) in PARTS {
        if names.is_empty() || names.iter().any(|wanted| wanted == name) {
            println!("\n== {name}, on {} threads", rayon::current_num_threads());
            part()?;
        }
    }
    Ok(())
}
