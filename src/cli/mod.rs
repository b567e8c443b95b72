//! The command line. It turns flags into a study, and an answer into text.

mod args;
mod case_study;
mod generate;
mod load;
mod output;
mod similarity;
mod solve;

use std::io::Write;
use std::process::ExitCode;

use clap::Parser;

use crate::app::{self, Launch, NoWindow};
use crate::demo::Demo;
use args::{Cli, Command};

/// Bad input, in one message.
type Failure = Box<dyn std::error::Error>;

/// Runs the `cornerlot` program on the process's own arguments.
pub fn run() -> ExitCode {
    let cli = Cli::parse();
    let mut out = std::io::BufWriter::new(std::io::stdout());
    let outcome = match cli.command {
        Some(Command::Solve(args)) => solve::run(&args, &mut out),
        Some(Command::Similarity(args)) => similarity::run(&args, &mut out),
        Some(Command::CaseStudy(args)) => case_study::run(&args, cli.offline, &mut out),
        Some(Command::Generate(args)) => generate::run(&args, &mut out),
        None => window(
            Launch {
                files: cli.files,
                demo: cli.demo,
                offline: cli.offline,
            },
            &mut out,
        ),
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
            _ = writeln!(std::io::stderr(), "error: {failure}");
            ExitCode::from(1)
        }
    }
}

fn window(launch: Launch, out: &mut dyn Write) -> Result<(), Failure> {
    match app::open_window(launch.clone()) {
        Err(why @ NoWindow::NoDisplay(_)) => {
            let demo = launch
                .demo
                .or(launch.files.is_empty().then_some(Demo::Helsinki));
            let what = if demo == Some(Demo::Helsinki) {
                "the Helsinki sample"
            } else {
                "the study"
            };
            _ = writeln!(
                std::io::stderr(),
                "{why}, so here is the answer for {what}. `cornerlot --help` lists the commands."
            );
            solve::without_window(demo, &launch.files, out)
        }
        other => Ok(other?),
    }
}
