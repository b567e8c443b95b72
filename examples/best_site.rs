//! The best site for a bookshop café in central Helsinki, or on any OpenStreetMap file.
//!
//! ```sh
//! cargo run --example best_site -- [FILE]
//! ```

use cornerlot::{Error, Study, Tag};

const HELSINKI: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/sample_maps/helsinki.osm.pbf");

fn main() -> Result<(), Error> {
    let file = std::env::args()
        .nth(1)
        .unwrap_or_else(|| HELSINKI.to_owned());
    let mut study = Study::open([file])?;
    study.tag(Tag::Positive, "shop", "books")?;
    report("Near bookshops", &mut study)?;

    // The study keeps its index, so asking again is quick.
    study.tag(Tag::Positive, "amenity", "library")?;
    report("Near libraries too", &mut study)
}

fn report(question: &str, study: &mut Study) -> Result<(), Error> {
    for site in study.solve()?.sites {
        let road = site.road.as_deref().unwrap_or("an unnamed road");
        println!("{question}: on {road}, at {:.5}, {:.5}.", site.y, site.x);
    }
    Ok(())
}
