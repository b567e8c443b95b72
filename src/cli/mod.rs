//! The command line. It turns flags into a study, and an answer into text.

mod args;
mod case_study;
mod check;
mod download;
mod failure;
mod generate;
mod json;
mod load;
mod output;
mod question;
mod similarity;
mod solve;
mod terminal;
mod values;
mod window;

use std::io::Write;
use std::process::ExitCode;

use clap::Parser;

use args::{Cli, CliCommand};
use failure::Failure;

/// Runs the `cornerlot` program on the process's own arguments.
pub fn run() -> ExitCode {
    // Silent unless asked. A program that embeds this may have a logger already.
    _ = env_logger::Builder::from_env(env_logger::Env::default().default_filter_or("off"))
        .try_init();
    let cli = Cli::parse();
    let mut out = std::io::BufWriter::new(std::io::stdout());
    let outcome = match cli.command {
        Some(CliCommand::Solve(args)) => solve::run(&args, &mut out),
        Some(CliCommand::Check(args)) => check::run(&args, &mut out),
        Some(CliCommand::Similarity(args)) => similarity::run(&args, &mut out),
        Some(CliCommand::CaseStudy(args)) => case_study::run(&args, cli.offline, &mut out),
        Some(CliCommand::Download(args)) => download::run(&args, cli.offline, &mut out),
        Some(CliCommand::Generate(args)) => generate::run(&args, &mut out),
        None => window::run(cli.files, cli.demo, cli.offline, &mut out),
    };
    match outcome.and_then(|()| Ok(out.flush()?)) {
        Ok(()) => ExitCode::SUCCESS,
        // Whoever was reading has seen enough, as with `| head`.
        Err(failure)
            if failure
                .downcast_ref::<std::io::Error>()
                .is_some_and(|error| error.kind() == std::io::ErrorKind::BrokenPipe) =>
        {
            ExitCode::SUCCESS
        }
        Err(failure) => {
            let message = failure::worded(&failure);
            _ = writeln!(std::io::stderr(), "error: {message}");
            #[cfg(feature = "window")]
            if cli.alert {
                crate::app::alert(&message);
            }
            ExitCode::from(if failure.is::<failure::BadUsage>() {
                2
            } else {
                1
            })
        }
    }
}
