//! `cornerlot similarity`

use std::io::Write;
use std::sync::Arc;
use std::time::Instant;

use rayon::prelude::*;
use serde_json::{Value, json};

use super::args::Similarity;
use super::output::{self, milliseconds, print_table};
use super::{Failure, load};
use crate::base::disk::Inputs;
use crate::base::progress::Progress;
use crate::base::wording::{counted, number};
use crate::engine::customers::{
    Analysis, CHOICES, Clustering, EvalNs, VenueIndex, customer_similarity,
};
use crate::export::{check_outputs, inert, write_csv};
use crate::import::join_customers;

/// The widest matrix that is printed. A wider one is transposed if that fits, and otherwise
/// only each place's closest match is shown.
const MOST_COLUMNS: usize = 12;

pub fn run(args: &Similarity, out: &mut dyn Write) -> Result<(), Failure> {
    let started = Instant::now();
    let progress = Progress::default();
    let mut warnings = Vec::new();
    let items: Vec<_> = args
        .customers
        .files()
        .map(|(path, purpose)| load::item(path, Some(purpose)))
        .collect::<Result<_, _>>()?;
    let [check_ins, profiles] = &items[..] else {
        return Err("Give --checkins and --profiles.".into());
    };
    let mut inputs = Inputs::default();
    inputs.add(items.iter().flat_map(|item| &item.dataset.paths));
    check_outputs(&args.clusters, &inputs)?;
    let mut customers = join_customers(check_ins, profiles, &mut warnings)?;
    // The raw tables are no longer needed, so their memory is freed before clustering.
    drop(items);
    warnings.extend(args.customers.correct(&mut customers)?);
    let all: Vec<VenueIndex> = (0..customers.venues.len()).map(VenueIndex).collect();
    let named = args.row.iter().map(|id| {
        customers
            .venue(id)
            .ok_or_else(|| format!("The check-ins have no place “{id}”."))
    });
    let rows = if args.row.is_empty() {
        all.clone()
    } else {
        named.collect::<Result<_, _>>()?
    };
    let load = started.elapsed();

    let mut analysis = Analysis::new(
        Arc::new(customers),
        args.customers.clustering(Clustering::default()),
    );
    let curves = args
        .suggest
        .then(|| EvalNs::measure(&analysis, &progress))
        .transpose()?
        .flatten();
    if let Some((groups, traits)) = curves.as_ref().map(EvalNs::suggestion) {
        analysis = Analysis::new(
            analysis.customers.clone(),
            Clustering {
                groups,
                traits,
                ..analysis.settings
            },
        );
    }
    analysis.prepare(all.iter().copied(), &progress)?;
    let cluster = started.elapsed() - load;
    if let Some(path) = &args.clusters {
        write_csv(path, &inputs, |csv| write_clusters(&analysis, csv))?;
    }
    output::print_warnings(&warnings);
    if !args.json {
        return Ok(print(&analysis, &rows, curves.as_ref(), out)?);
    }

    write_matrix(&analysis, &all, &rows, out)?;
    let columns = &analysis.customers.columns;
    let groups = |&venue: &VenueIndex| -> Value {
        let names = |group: &crate::engine::customers::CustomerGroup| -> Value {
            group
                .traits
                .iter()
                .map(|one| columns[one.column].name.as_str())
                .collect()
        };
        analysis.grouping(venue).groups.iter().map(|group| json!({"size": group.size, "traits": names(group), "description": group.describe(columns)})).collect()
    };
    let own = json!({
        "rows": ids(&analysis, &rows),
        "k": analysis.settings.groups,
        "n": analysis.settings.traits,
        "eval_ns": curves.map(|curves| curves.means),
        "columns": columns.iter().map(|column| json!({"name": column.name, "kind": column.kind.label(), "levels": column.levels})).collect::<Value>(),
        "groups": rows.iter().map(groups).collect::<Value>(),
        "synthetic": analysis.customers.synthetic,
    });
    let timings = json!({"timings_ms": {"load": milliseconds(load), "cluster": milliseconds(cluster), "similarity": milliseconds(started.elapsed() - load - cluster)}});
    // `write_matrix` has opened the object, so these fields go without their opening brace.
    Ok(writeln!(
        out,
        "],\n{}",
        &output::merged([own, output::warnings_json(&warnings), timings]).to_string()[1..]
    )?)
}

fn row(analysis: &Analysis, a: VenueIndex) -> Vec<f64> {
    let groups = |venue: VenueIndex| &analysis.grouping(venue).groups;
    (0..analysis.customers.venues.len())
        .map(|b| customer_similarity(groups(a), groups(VenueIndex(b))))
        .collect()
}

fn write_clusters(analysis: &Analysis, csv: &mut csv::Writer<&mut dyn Write>) -> csv::Result<()> {
    csv.write_record(["poi", "user", "group"])?;
    for (index, venue) in analysis.customers.venues.iter().enumerate() {
        for (&user, group) in venue
            .customers
            .iter()
            .zip(&analysis.grouping(VenueIndex(index)).group_of)
        {
            csv.serialize((
                inert(&venue.id),
                inert(analysis.customers.users.get(user as usize)),
                group + 1,
            ))?;
        }
    }
    Ok(())
}

fn print(
    analysis: &Analysis,
    rows: &[VenueIndex],
    curves: Option<&EvalNs>,
    out: &mut dyn Write,
) -> std::io::Result<()> {
    let columns = &analysis.customers.columns;
    let venues = &analysis.customers.venues;
    print_table(
        out,
        &["Column", "Kind", "Levels"],
        columns.iter().map(|column| {
            vec![
                column.name.clone(),
                column.kind.label().to_owned(),
                column.levels.join(", "),
            ]
        }),
    )?;
    if let Some(curves) = curves {
        writeln!(out, "\nevalNS, over {}:", counted(curves.places, "place"))?;
        let line = |(k, means): (&u8, &[f64; 5])| {
            [format!("k = {k}")]
                .into_iter()
                .chain(means.map(|mean| format!("{mean:.3}")))
                .collect()
        };
        print_table(
            out,
            &["", "n = 2", "n = 3", "n = 4", "n = 5", "n = 6"],
            CHOICES.iter().zip(&curves.means).map(line),
        )?;
        if let Some(caveat) = curves.caveat() {
            writeln!(out, "{caveat}")?;
        }
    }
    writeln!(
        out,
        "\nGroups, with k = {} and n = {}:",
        analysis.settings.groups, analysis.settings.traits
    )?;
    let groups = rows.iter().flat_map(|&venue| {
        analysis.grouping(venue).groups.iter().map(move |group| {
            vec![
                venues[venue.0].id.clone(),
                group.size.to_string(),
                group.describe(columns),
            ]
        })
    });
    print_table(out, &["Place", "Size", "Traits"], groups)?;
    print_matrix(analysis, rows, out)
}

/// Prints the similarities in the first of three layouts that fits in [`MOST_COLUMNS`].
fn print_matrix(
    analysis: &Analysis,
    rows: &[VenueIndex],
    out: &mut dyn Write,
) -> std::io::Result<()> {
    let venues = &analysis.customers.venues;
    writeln!(out, "\nCS(a, b), the customers of b that a could attract:")?;
    if venues.len() <= MOST_COLUMNS {
        let header: Vec<&str> = ["a \\ b"]
            .into_iter()
            .chain(venues.iter().map(|venue| venue.id.as_str()))
            .collect();
        return print_table(
            out,
            &header,
            rows.iter().map(|&a| {
                [venues[a.0].id.clone()]
                    .into_iter()
                    .chain(row(analysis, a).into_iter().map(number))
                    .collect()
            }),
        );
    }
    if rows.len() <= MOST_COLUMNS {
        let values: Vec<Vec<f64>> = rows.iter().map(|&a| row(analysis, a)).collect();
        let header: Vec<&str> = ["b \\ a"]
            .into_iter()
            .chain(rows.iter().map(|a| venues[a.0].id.as_str()))
            .collect();
        let line = |b: usize| {
            [venues[b].id.clone()]
                .into_iter()
                .chain(values.iter().map(|row| number(row[b])))
                .collect()
        };
        return print_table(out, &header, (0..venues.len()).map(line));
    }
    let closest = |&a: &VenueIndex| {
        let (b, value) = row(analysis, a)
            .into_iter()
            .enumerate()
            .filter(|&(b, _)| b != a.0)
            .fold(
                (0, -1.0),
                |best, next| if next.1 > best.1 { next } else { best },
            );
        vec![venues[a.0].id.clone(), venues[b].id.clone(), number(value)]
    };
    print_table(
        out,
        &["a", "Best b", "CS"],
        rows.par_iter().map(closest).collect::<Vec<_>>(),
    )?;
    writeln!(out, "--json gives the whole matrix.")
}

fn ids(analysis: &Analysis, venues: &[VenueIndex]) -> Value {
    venues
        .iter()
        .map(|venue| analysis.customers.venues[venue.0].id.as_str())
        .collect()
}

/// Opens the JSON object and writes `ids` and the rows of `matrix`. The caller closes both.
fn write_matrix(
    analysis: &Analysis,
    all: &[VenueIndex],
    rows: &[VenueIndex],
    out: &mut dyn Write,
) -> std::io::Result<()> {
    // The matrix is written a few rows at a time, since for many places it would not fit in memory.
    write!(out, "{{\"ids\": {},\n\"matrix\": [", ids(analysis, all))?;
    for (batch, venues) in rows.chunks(64).enumerate() {
        let lines: Vec<String> = venues
            .par_iter()
            .map(|&venue| json!(row(analysis, venue)).to_string())
            .collect();
        write!(
            out,
            "{}\n{}",
            if batch > 0 { "," } else { "" },
            lines.join(",\n")
        )?;
    }
    Ok(())
}
