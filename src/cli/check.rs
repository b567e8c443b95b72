//! `cornerlot check`

use super::terminal::watched;
use std::io::Write;
use std::time::Instant;

use serde_json::{Map, Value, json};

use super::args::Check;
use super::failure::{BadUsage, Failure};
use super::output::{Solved, coordinate, print_table};
use super::{output, question};
use crate::answer::{Answer, Fair, FairTest, HiddenStore, Record, Tuning};
use crate::base::quantity::Length;
use crate::engine::evidence::Summary;
use crate::engine::market::Side;
use crate::export::Options;
use crate::solver::{FairTesting, Wanted};
use crate::study::{PlaceKey, Warning, WarningKind};
use crate::tour::Guide;
use crate::words;

pub fn run(args: &Check, out: &mut dyn Write) -> Result<(), Failure> {
    let started = Instant::now();
    let output = &args.question.output;
    let (mut study, mut warnings) = question::study(&args.question)?;
    if args.tune && study.question.goal.is_learnt() {
        return Err(BadUsage(
            "--tune cannot be used with the goal lookalike, which has nothing to tune",
        )
        .into());
    }
    if study.question.groups.of_side(Side::Own).next().is_none() {
        return Err("Name the own stores with --own COL=VALUE.".into());
    }
    if args.tune && study.question.tuned.is_some() {
        study.untune();
        let note =
            "The study's earlier tuning was set aside, since starting from it would flatter.";
        warnings.push(Warning::new(WarningKind::Guessed, note));
    }
    warnings.extend(
        study
            .tag_for_a_test()
            .map(|note| Warning::new(WarningKind::Guessed, note)),
    );
    let wanted = output.wanted(Wanted {
        record: true,
        fair: FairTesting::Goal,
        tuning: args.tune,
        ..Wanted::default()
    })?;
    let mut guide = Guide::default();
    let mut solved = Solved::new(&mut guide, &study, warnings, wanted, started)?;
    let answer = &solved.answer;
    let record = answer
        .evidence
        .record
        .as_ref()
        .ok_or_else(|| why_no_record(&solved))?;

    if let Some(tuning) = &answer.evidence.tuning {
        tuning.apply(&mut study);
    }
    let caveats = match &answer.evidence.tuning {
        // Only the files show the tuned question's answer.
        Some(tuning) if output.results().next().is_some() => {
            let tuned = watched(|progress| {
                guide.solver.solve(
                    &study,
                    Wanted {
                        tuning: false,
                        ..wanted
                    },
                    progress,
                )
            })?;
            output.write(
                &study,
                &tuned,
                Options {
                    tuning: Some(tuning.clone()),
                    ..output.options()
                },
            )?
        }
        _ => output.write(&study, answer, output.options())?,
    };
    solved.warnings.extend(caveats);
    output::print_warnings(&solved.warnings);
    if output.json {
        Ok(writeln!(out, "{:#}", solved.json(as_json(answer, record)))?)
    } else {
        Ok(print(answer, record, out)?)
    }
}

fn why_no_record(solved: &Solved) -> String {
    if solved.answer.stores_of(Side::Own).next().is_some() {
        return "There are no people and no road, where a store may go, to compare the stores with."
            .to_owned();
    }
    let cause = solved
        .warnings
        .iter()
        .rfind(|warning| matches!(warning.kind, WarningKind::NoMatch | WarningKind::OffMap));
    format!(
        "None of the own stores lies on the map. {}",
        cause.map_or("", |cause| &cause.message)
    )
}

fn as_json(answer: &Answer, record: &Record) -> Value {
    let mut stores = record.stores.clone();
    stores.sort_by_key(|&(key, _)| key);
    let store = |(key, beats): (_, f64)| {
        let place = answer.study.data.places.get(key)?;
        let hidden = hidden_store(answer, key);
        Some(json!({
            "id": place.info.id, "x": place.position.x, "y": place.position.y, "beats": beats, "name": place.info.label(),
            "found": hidden.map(|store| store.is_found), "beats_shops": hidden.map(|store| store.beats_shops),
        }))
    };
    let mut fields = json!({
        "fair": answer.evidence.fair.as_ref().and_then(Fair::told).map(fair_json),
        "track_record": record.summary.mean,
        "low": record.summary.low,
        "high": record.summary.high,
        "people_only": record.people_only,
        "against": record.against,
        "reach": answer.scope.reach.map(Length::value),
        "stores": stores.into_iter().filter_map(store).collect::<Value>(),
    });
    if let Some(tuning) = &answer.evidence.tuning {
        fields["tuned"] = tuned_json(tuning);
    }
    fields
}

fn hidden_store(answer: &Answer, key: PlaceKey) -> Option<&HiddenStore> {
    answer
        .evidence
        .fair
        .as_ref()?
        .told()?
        .stores
        .iter()
        .find(|store| store.key == key)
}

fn fair_json(test: &FairTest) -> Value {
    let interval = |summary: Summary| [summary.low, summary.high];
    json!({
        "stores": test.stores.len(),
        "found": test.found.mean,
        "found_by_shops": test.found_by_shops.mean,
        "beats_shops": test.beats_shops.mean,
        "found_interval": interval(test.found),
        "found_by_shops_interval": interval(test.found_by_shops),
        "beats_shops_interval": interval(test.beats_shops),
    })
}

fn tuned_json(tuning: &Tuning) -> Value {
    let of_groups = tuning
        .groups
        .iter()
        .map(|group| (group.name.clone(), json!(group.after)));
    let weights: Map<String, Value> = of_groups
        .chain(
            tuning
                .people_weight
                .map(|(_, weight)| ("people".to_owned(), json!(weight))),
        )
        .collect();
    let held_out = tuning.held_out;
    json!({"track_record": held_out.mean, "low": held_out.low, "high": held_out.high, "reach": tuning.reach.1.value(), "weights": weights})
}

fn print(answer: &Answer, record: &Record, out: &mut dyn Write) -> std::io::Result<()> {
    if let Some(fair) = &answer.evidence.fair {
        if answer.evidence.tuning.is_some() {
            writeln!(
                out,
                "This test is of tuned settings, found without the hidden stores."
            )?;
        }
        writeln!(out, "{}", words::fair_test(answer, fair))?;
        if let Some(test) = fair.told() {
            writeln!(
                out,
                "{} {}\n{}",
                words::fair_verdict(test),
                words::beats_shops(test),
                words::fair_key(answer, test)
            )?;
        }
        writeln!(out)?;
    }
    writeln!(out, "{}\n", words::track_record(answer, record))?;
    if let Some(tuning) = &answer.evidence.tuning {
        writeln!(out, "{}\n", words::tuning_result(answer, tuning))?;
        print_table(
            out,
            &["Setting", "Untuned", "Tuned"],
            words::tuning_changes(answer, tuning)
                .into_iter()
                .map(Vec::from),
        )?;
        writeln!(out)?;
    }
    let row = |&(key, beats): &(_, f64)| {
        let place = answer.study.data.places.get(key)?;
        Some(vec![
            place.info.id.clone(),
            hidden_store(answer, key)
                .map_or("", |store| if store.is_found { "found" } else { "missed" })
                .to_owned(),
            hidden_store(answer, key)
                .map(|store| words::percent(store.beats_shops))
                .unwrap_or_default(),
            words::percent(beats),
            coordinate(place.position.x),
            coordinate(place.position.y),
            words::store_name(answer, key),
        ])
    };
    let [x, y] = words::axes(answer);
    print_table(
        out,
        &[
            "Id",
            "When hidden",
            "Shops beaten",
            "People beaten",
            x,
            y,
            "Store",
        ],
        record.stores.iter().filter_map(row),
    )?;
    writeln!(out, "\n{} {}", words::RECORD_KEY, words::LIMITS)?;
    output::print_source(out, answer)
}
