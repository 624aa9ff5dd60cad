//! A picture of the holes.

/// Rows to a line, so that a drawing fits 80 columns.
const WIDTH: usize = 76;

/// Blank rows beyond this many in a run are counted, not drawn.
const MAX_BLANK_ROWS: usize = 16;

/// The tape running from left to right with track 1 at the top, a segment at a time.
pub fn draw(rows: &[u8]) -> impl Iterator<Item = String> {
    let mut done = 0;
    std::iter::from_fn(move || {
        let rest = rows.get(done..).filter(|rest| !rest.is_empty())?;
        let (gap, first) = (leading_blanks(rest), done + 1);
        done += if gap > MAX_BLANK_ROWS {
            gap
        } else {
            segment_length(rest)
        };
        let heading = format!("rows {first} to {done}");
        Some(if gap > MAX_BLANK_ROWS {
            heading + ": blank\n"
        } else {
            heading + "\n" + &holes(&rows[first - 1..done])
        })
    })
}

fn leading_blanks(rows: &[u8]) -> usize {
    rows.iter().take_while(|&&row| row == 0).count()
}

/// Where to cut: at a long gap, or else if possible at a blank row near the edge, to keep a legible letter whole.
fn segment_length(rows: &[u8]) -> usize {
    let fits = WIDTH.min(rows.len());
    let gap = (1..fits).find(|&at| leading_blanks(&rows[at..]) > MAX_BLANK_ROWS);
    let between_letters =
        || (fits - fits / 8..fits).rfind(|&at| rows[at] == 0 && fits < rows.len());
    gap.or_else(between_letters).unwrap_or(fits)
}

fn holes(rows: &[u8]) -> String {
    let track = |track: u8| {
        let holes: String = rows
            .iter()
            .map(|row| if row >> track & 1 == 1 { 'O' } else { ' ' })
            .collect();
        format!("{}|{holes}|\n", track + 1)
    };
    (0..8).map(track).collect()
}
