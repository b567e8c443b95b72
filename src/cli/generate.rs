//! `cornerlot generate`

use std::io::Write;

use rand::SeedableRng;
use rand_pcg::Pcg64;

use super::args::Generate;
use super::{Failure, load};
use crate::customers::synthetic::{COLUMNS, ID_PREFIX, Recipe, USUAL_MEANS};
use crate::export::{csv_text, write_file};
use crate::network::{Network, Position};
use crate::wording::counted;

pub fn run(args: &Generate, out: &mut dyn Write) -> Result<(), Failure> {
    let study = load::study(
        load::start(None, args.demo)?,
        &args.input,
        std::iter::empty(),
    )?;
    let mut places: Vec<(String, Position)> = study
        .places
        .iter()
        .map(|(_, place)| (csv_text(&place.info.id), place.position))
        .collect();
    if places.is_empty() {
        let network = Network::assemble(&study.roads, &study.settings.rules)
            .map_err(|why| format!("{}: {why}.", study.origin.source))?;
        let chosen = rand::seq::index::sample(
            &mut Pcg64::seed_from_u64(args.seed),
            network.main_vertices,
            (network.main_vertices / 10).max(1),
        );
        places.extend(
            chosen.into_iter().zip(1..).map(|(vertex, number)| {
                (format!("{ID_PREFIX}p{number}"), network.vertices[vertex])
            }),
        );
    }
    let recipe = Recipe {
        groups: args.groups.into(),
        traits: args.traits.into(),
        group_size: args.group_size.into(),
        means: USUAL_MEANS,
        seed: args.seed,
    };
    let each = recipe.groups * recipe.group_size;

    std::fs::create_dir_all(&args.out).map_err(|why| {
        format!(
            "{}: the folder could not be made: {why}.",
            args.out.display()
        )
    })?;
    write_file(&args.out.join("places.csv"), |file| {
        writeln!(file, "id,x,y,customers")?;
        places
            .iter()
            .try_for_each(|(id, at)| writeln!(file, "{id},{},{},synthetic", at.x, at.y))
    })?;
    write_file(&args.out.join("checkins.csv"), |file| {
        writeln!(file, "user,poi,planted_group")?;
        (0..places.len() * each).try_for_each(|user| {
            writeln!(
                file,
                "{ID_PREFIX}{user},{},{}",
                places[user / each].0,
                user % each / recipe.group_size + 1
            )
        })
    })?;
    write_file(&args.out.join("profiles.csv"), |file| {
        writeln!(
            file,
            "user{}",
            (1..=COLUMNS)
                .map(|column| format!(",a{column}"))
                .collect::<String>()
        )?;
        for (user, profile) in (0..places.len())
            .flat_map(|place| recipe.plant(place))
            .flat_map(|(_, members)| members)
            .enumerate()
        {
            write!(file, "{ID_PREFIX}{user}")?;
            profile
                .iter()
                .try_for_each(|value| write!(file, ",{value:.3}"))?;
            writeln!(file)?;
        }
        Ok(())
    })?;
    let customers = counted(places.len() * each, "synthetic customer");
    let places = counted(places.len(), "place");
    Ok(writeln!(
        out,
        "Wrote {customers} of {places} to places.csv, checkins.csv and profiles.csv in {}.",
        args.out.display()
    )?)
}
