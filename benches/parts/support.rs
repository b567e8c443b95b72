//! What the parts of the benchmark share: paths, timing, and how a result is printed.

use std::path::PathBuf;
use std::process::Command;
use std::time::Instant;

use crate::draw::charts::chart::Chart;
use crate::draw::{Palette, Rect, Text};
use crate::export::{Svg, encode_png, rasterise};

pub type Outcome<T = ()> = Result<T, Box<dyn std::error::Error + Send + Sync>>;

pub fn project(path: &str) -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub fn shared(path: &str) -> PathBuf {
    project("../shared").join(path)
}

/// The `cornerlot` program, which Cargo builds one folder above the benchmark.
pub fn program() -> Outcome<PathBuf> {
    let name = format!("../cornerlot{}", std::env::consts::EXE_SUFFIX);
    Ok(std::env::current_exe()?.with_file_name(name))
}

/// A file in `target/bench`.
pub fn scratch(name: &str) -> Outcome<PathBuf> {
    std::fs::create_dir_all(project("target/bench"))?;
    Ok(project("target/bench").join(name))
}

/// The middle one of some runs, by `measure`. There must be at least one.
pub fn median_by<T>(mut runs: Vec<T>, measure: impl Fn(&T) -> f64) -> T {
    runs.sort_by(|a, b| measure(a).total_cmp(&measure(b)));
    runs.swap_remove(runs.len() / 2)
}

/// The median milliseconds of some runs, and the last one's result.
pub fn timed<T>(runs: usize, mut work: impl FnMut() -> T) -> (f64, T) {
    let mut once = || {
        let started = Instant::now();
        let result = work();
        (started.elapsed().as_secs_f64() * 1e3, result)
    };
    // The earlier results are dropped after their time is taken, so freeing them does not count.
    let mut times: Vec<f64> = (1..runs).map(|_| once().0).collect();
    let (last, result) = once();
    times.push(last);
    (median_by(times, |&time| time), result)
}

pub fn verdict(what: &str, measured: String, target: &str, is_met: bool) {
    println!(
        "{what:<44} {measured:<40} {target:<22} {}",
        if is_met { "met" } else { "MISSED" }
    );
}

/// What a program prints, or why it failed.
pub fn output_of(command: &mut Command) -> Outcome<String> {
    let output = command
        .output()
        .map_err(|why| format!("{command:?}: {why}"))?;
    if !output.status.success() {
        return Err(format!("{command:?}: {}", String::from_utf8_lossy(&output.stderr)).into());
    }
    Ok(String::from_utf8(output.stdout)?)
}

/// Saves a grid of titled charts as a picture.
pub fn plot(
    name: &str,
    columns: usize,
    titles: &[String],
    chart: impl Fn(usize, &Palette, Rect) -> Chart,
) -> Outcome {
    const CELL: [f32; 2] = [360.0, 260.0];
    let palette = &Palette::LIGHT;
    let size = [
        CELL[0] * columns as f32,
        CELL[1] * titles.len().div_ceil(columns) as f32,
    ];
    let mut svg = Svg::new(size.map(|side| (side * 1.5) as u32), size, palette.panel);
    for (index, title) in titles.iter().enumerate() {
        let [x, y] = [
            CELL[0] * (index % columns) as f32 + 16.0,
            CELL[1] * (index / columns) as f32 + 18.0,
        ];
        svg.add(
            chart(
                index,
                palette,
                Rect::at([x, y + 12.0], [CELL[0] - 36.0, CELL[1] - 40.0]),
            )
            .shapes,
        );
        svg.add([Text::new(title, [x, y], 13.0, palette.ink).bold().into()]);
    }
    let path = scratch(name)?;
    let (size, pixels) = rasterise(&svg.finish())?;
    std::fs::write(&path, encode_png(size, &pixels)?)?;
    println!("The plots are in {}", path.display());
    Ok(())
}

/// The seconds and the peak megabytes of a job that runs in a process of its own.
pub fn run_alone(job: &[&str]) -> Outcome<(f64, f64)> {
    Ok(serde_json::from_str(&output_of(
        Command::new(std::env::current_exe()?)
            .arg("alone")
            .args(job),
    )?)?)
}
