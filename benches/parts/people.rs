//! People, tuning and plans: beside `market.py`, HiGHS and the proven optima of the OR-Library.

use std::path::Path;
use std::process::Command;
use std::sync::Arc;

use serde_json::Value;

use super::maps;
use super::maps::MAINE;
use super::support::{Outcome, output_of, project, run_alone, scratch, shared, timed, verdict};
use crate::answer::Answer;
use crate::base::progress::Progress;
use crate::base::quantity::Length;
use crate::engine::goal::Goal;
use crate::engine::market::Side;
use crate::engine::network::Lengths;
use crate::solver::{FairTesting, Solver, Wanted};
use crate::study::{Filter, PlaceKey, Reach, Selector, Study};

const REACH: Length = Length::metres(15_000.0);
const HOMES: &str = "data/people/maine_block_groups.csv";
const BANKS: &str = "data/people/maine_bank_branches.csv";
const LARGEST_BANK: &str = "Bangor Savings Bank";

pub fn market_py(args: &[&str]) -> Outcome<String> {
    output_of(
        Command::new("python3")
            .arg(project("benches/market.py"))
            .args(args),
    )
}

pub fn text(path: &Path) -> String {
    path.display().to_string()
}

pub fn number(printed: &str, pointer: &str) -> Outcome<f64> {
    Ok(serde_json::from_str::<Value>(printed)?
        .pointer(pointer)
        .and_then(Value::as_f64)
        .ok_or("the peer gave no answer")?)
}

pub fn with_sides(mut study: Study, column: &str, own: &str) -> Study {
    study
        .question
        .groups
        .set_side(Side::Own, [Selector::Column(Filter::new(column, own))]);
    study.question.groups.set_side(Side::Rival, [Selector::All]);
    study
}

fn with_goal(mut study: Study, goal: Goal, stores: Option<usize>) -> Study {
    study.question.goal = goal;
    study.question.reach = (goal != Goal::Trips).then_some(Reach::Fixed(REACH));
    study.question.plan.stores = stores;
    study
}

/// Maine, with the people and the stores that a peer has written to a folder.
fn from_folder(folder: &Path) -> Outcome<Study> {
    Ok(with_sides(
        maps::open([
            shared(MAINE),
            folder.join("people.csv"),
            folder.join("stores.csv"),
        ])?,
        "brand",
        "own",
    ))
}

fn real_maine() -> Outcome<Study> {
    let mut study = maps::open([MAINE, HOMES, BANKS].map(shared))?;
    study.question.rules.lengths = Lengths::Ground;
    Ok(with_sides(study, "NAMEFULL", LARGEST_BANK))
}

/// The milliseconds of an answer for which only the index is kept.
pub fn from_cold(study: &Study, wanted: Wanted) -> Outcome<(f64, Arc<Answer>, Solver)> {
    let mut solver = Solver::default();
    solver.map(study, &Progress::default())?;
    let (time, answer) = timed(1, || solver.solve(study, wanted, &Progress::default()));
    Ok((time, answer?, solver))
}

/// The answer that follows an edit at once, with all that the window shows of it.
pub fn as_the_window_would(solver: &mut Solver, study: &Study) -> Outcome<Arc<Answer>> {
    let wanted = Wanted {
        is_hurried: true,
        ..Wanted::ALL
    };
    Ok(solver.solve(study, wanted, &Progress::default())?)
}

pub fn with_heat() -> Wanted {
    Wanted {
        heat: true,
        ..Wanted::default()
    }
}

/// A job whose memory counts.
pub fn alone(job: &[&str]) -> Outcome {
    let study = match job {
        ["share", folder] => with_goal(from_folder(Path::new(folder))?, Goal::Share, None),
        ["trips"] => with_goal(real_maine()?, Goal::Trips, Some(10)),
        _ => with_goal(real_maine()?, Goal::Coverage, Some(10)),
    };
    from_cold(&study, with_heat()).map(drop)
}

pub fn share() -> Outcome {
    let roads = text(&shared(MAINE));
    let drawn = |homes: &str| -> Outcome<(String, Study)> {
        let folder = scratch(&format!("homes-{homes}"))?;
        market_py(&["draw", &roads, homes, "50", "100", "1", &text(&folder)])?;
        Ok((
            text(&folder),
            with_goal(from_folder(&folder)?, Goal::Share, None),
        ))
    };
    let (folder, mut study) = drawn("10000")?;
    let (time, answer, mut solver) = from_cold(&study, with_heat())?;
    let peer = market_py(&[
        "best",
        &roads,
        &folder,
        "share",
        &answer.map.network.converted(REACH).value().to_string(),
    ])?;
    if Goal::Share.value(answer.found.sites[0].score).amount
        < number(&peer, "/value")? * (1.0 - 1e-4)
    {
        return Err("market.py found a better site".into());
    }
    let ratio = number(&peer, "/seconds")? * 1e3 / time;
    verdict(
        "The share heat and site, against market.py",
        format!("{ratio:.0}× ({time:.0} ms)"),
        "50×",
        ratio >= 50.0,
    );

    let elsewhere = super::maps::scattered_points(&study);
    let mut run = 0;
    let (moving, _) = timed(15, || {
        run += 1;
        study.data.places.edit(PlaceKey(run), |place| {
            place.position = elsewhere[run as usize]
        });
        as_the_window_would(&mut solver, &study)
    });
    verdict(
        "Moving one store, to site, heat and reasons",
        format!("{moving:.0} ms"),
        "100 ms",
        moving < 100.0,
    );

    let (folder, study) = drawn("100000")?;
    let (longer, ..) = from_cold(&study, with_heat())?;
    let (_, megabytes) = run_alone(&["people", "share", &folder])?;
    verdict(
        "Ten times the homes",
        format!("{:.1}× ({longer:.0} ms), {megabytes:.0} MB", longer / time),
        "12×, 400 MB",
        longer / time <= 12.0 && megabytes < 400.0,
    );
    Ok(())
}

/// Every chain's and bank's track record, as the rows of the table in the docs.
pub fn tuning() -> Outcome {
    let files = [
        "roads/cal.cnode",
        "san_diego/stores.csv",
        "san_diego/other_chains.csv",
        "people/CenPop2020_Mean_BG06.txt",
    ];
    let mut county = maps::open(files.map(|file| shared("data").join(file)))?;
    county.question.rules.crop = Some(crate::demo::san_diego::PAPER_BOX);
    county.question.rules.lengths = Lengths::Ground;
    for (name, study, column) in [
        ("San Diego", county, "brand"),
        ("Maine", real_maine()?, "NAMEFULL"),
    ] {
        let mut counts = std::collections::BTreeMap::<&str, usize>::new();
        for value in study
            .data
            .places
            .iter()
            .filter_map(|(_, place)| place.info.field(column))
        {
            *counts.entry(value).or_default() += 1;
        }
        let mut chains: Vec<(&str, usize)> = counts.into_iter().collect();
        chains.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
        let mut longest = 0.0_f64;
        println!("| {name} | Stores | The paper's score | Tuned, held out | People alone |");
        for (chain, _) in chains {
            let mut study = with_sides(study.clone(), column, chain);
            study.tag_for_a_test();
            study.question.group_by = Some(column.to_owned());
            let (time, answer, _) = from_cold(
                &study,
                Wanted {
                    record: true,
                    tuning: true,
                    ..Wanted::default()
                },
            )?;
            let (record, tuning) = answer
                .evidence
                .record
                .clone()
                .zip(answer.evidence.tuning.clone())
                .ok_or("there is no track record")?;
            let [plain, tuned, people] = [
                record.summary.mean,
                tuning.held_out.mean,
                record.people_only.unwrap_or(f64::NAN),
            ]
            .map(crate::words::percent);
            println!(
                "| {chain} | {} | {plain} | {tuned} | {people} |",
                record.summary.stores
            );
            longest = longest.max(time / 1e3);
        }
        verdict(
            &format!("Tuning in {name}, the longest"),
            format!("{longest:.1} s"),
            "10 s",
            longest < 10.0,
        );
    }
    tuning_a_large_chain()
}

/// What `check --tune` does, which tunes once more in each fold of the fair test.
fn tuning_a_large_chain() -> Outcome {
    let folder = scratch("large-chain")?;
    let roads = text(&shared(MAINE));
    market_py(&["draw", &roads, "100000", "2000", "100", "1", &text(&folder)])?;
    let mut study = from_folder(&folder)?;
    study.question.goal = Goal::Share;
    study.question.rules.lengths = Lengths::Ground;
    let wanted = Wanted {
        record: true,
        tuning: true,
        fair: FairTesting::Goal,
        ..Wanted::default()
    };
    let (time, answer, _) = from_cold(&study, wanted)?;
    answer
        .evidence
        .tuning
        .clone()
        .zip(answer.evidence.fair.clone())
        .ok_or("there is no tuning")?;
    verdict(
        "Tuning and the fair test, 2,000 stores",
        format!("{:.1} s", time / 1e3),
        "15 s",
        time < 15e3,
    );
    Ok(())
}

pub fn plans() -> Outcome {
    or_library()?;
    for (name, goal) in [
        ("trips", Goal::Trips),
        ("coverage", Goal::Coverage),
        ("share", Goal::Share),
    ] {
        let (time, answer, _) =
            from_cold(&with_goal(real_maine()?, goal, Some(10)), Wanted::default())?;
        let gap = 100.0 * answer.found.plan().ok_or("there is no plan")?.gap();
        let what = format!("Ten stores on Maine, {name}");
        if goal == Goal::Share {
            verdict(
                &what,
                format!("bound {gap:.1}% off, {:.1} s", time / 1e3),
                "30%",
                gap <= 30.0,
            );
        } else {
            let (seconds, megabytes) = run_alone(&["people", name])?;
            verdict(
                &what,
                format!("bound {gap:.3}% off, {seconds:.1} s, {megabytes:.0} MB"),
                "1%, 10 s, 500 MB",
                gap <= 1.0 && seconds < 10.0 && megabytes < 500.0,
            );
        }
    }
    beside_highs()
}

fn or_library() -> Outcome {
    let mut optimal = 0;
    let [mut worst, mut loosest, mut longest] = [0.0_f64; 3];
    let folder = scratch("pmed")?;
    for row in csv::Reader::from_path(shared("data/pmed/optima.csv"))?.deserialize() {
        let (name, optimum): (String, f64) = row?;
        let stores = number(
            &market_py(&[
                "pmed",
                &text(&shared(&format!("data/pmed/{name}.txt"))),
                &text(&folder),
            ])?,
            "/stores",
        )?;
        let study = with_goal(
            maps::open([folder.join("roads.cnode"), folder.join("people.csv")])?,
            Goal::Trips,
            Some(stores as usize),
        );
        let (time, answer) = timed(1, || {
            Solver::default().solve(&study, Wanted::default(), &Progress::default())
        });
        let answer = answer?;
        let plan = answer.found.plan().ok_or("there is no plan")?;
        optimal += usize::from(plan.value < optimum + 0.5);
        worst = worst.max(100.0 * (plan.value / optimum - 1.0));
        loosest = loosest.max(100.0 * (1.0 - plan.bound / optimum));
        longest = longest.max(time / 1e3);
    }
    verdict(
        "OR-Library: at the optimum",
        format!("{optimal} of 20, the worst {worst:.2}% above"),
        "19, 0.2%",
        optimal >= 19 && worst <= 0.2,
    );
    verdict(
        "OR-Library: the loosest bound, the longest",
        format!("{loosest:.2}%, {longest:.1} s"),
        "1.5%, 10 s",
        loosest <= 1.5 && longest < 10.0,
    );
    Ok(())
}

fn beside_highs() -> Outcome {
    let folder = scratch("highs")?;
    std::fs::create_dir_all(&folder)?;
    let reach = maps::real(MAINE)?
        .network
        .converted(REACH)
        .value()
        .to_string();
    let mut peer = Command::new("python3");
    peer.arg(project("benches/milp_peer.py"))
        .arg(project("benches"))
        .args([MAINE, HOMES, BANKS].map(shared))
        .arg(LARGEST_BANK)
        .arg(&folder)
        .args(["10", &reach]);
    let peer = output_of(&mut peer)?;
    for (name, goal, who) in [
        ("trips", Goal::Trips, "HiGHS"),
        ("coverage", Goal::Coverage, "HiGHS"),
        ("share", Goal::Share, "Swapping"),
    ] {
        let (time, answer, _) = from_cold(
            &with_goal(from_folder(&folder)?, goal, Some(10)),
            Wanted::default(),
        )?;
        let ours = answer.found.plan().ok_or("there is no plan")?.value;
        let theirs = number(&peer, &format!("/values/{name}"))?;
        let [distances, solving] = [
            number(&peer, "/seconds/distances")?,
            number(&peer, &format!("/seconds/{name}"))?,
        ];
        println!(
            "{name}: ours is {ours:.0} in {:.1} s. {who} gives {theirs:.0} in {solving:.1} s, \
             after {distances:.1} s for its distances.",
            time / 1e3
        );
        if goal.score(ours).0 > goal.score(theirs).0 + 0.01 * theirs {
            return Err(format!("{who} found a plan that is better by more than 1%").into());
        }
    }
    Ok(())
}
