//! Breakpoints, watches and traces.

use crate::repl::context::Context;
use crate::repl::error::{CommandError, CommandResult, did_you_mean};
use crate::repl::parser;
use crate::session::{Point, PointStatus};

pub fn set_break(context: &mut Context, argument: &str) -> CommandResult {
    if argument.is_empty() {
        return list(context);
    }
    let (name, condition) = parser::breakpoint(argument).ok_or(CommandError::WrongForm)?;
    let point = Point::Break {
        name: name.into(),
        condition: condition.map(|(item, text)| (item, text.into())),
    };
    add(context, point)
}

pub fn watch(context: &mut Context, name: &str) -> CommandResult {
    add(context, Point::Watch(name.into()))
}

pub fn delete(context: &mut Context, which: &str) -> CommandResult {
    match which {
        "" => context.session.delete_all_points(),
        _ => context.session.delete_point(which)?,
    }
    Ok(())
}

pub fn trace(context: &mut Context, name: &str) -> CommandResult {
    Ok(context.session.set_traced(name, true)?)
}

pub fn untrace(context: &mut Context, name: &str) -> CommandResult {
    Ok(context.session.set_traced(name, false)?)
}

fn list(context: &Context) -> CommandResult {
    let points = context.session.points();
    if points.is_empty() {
        return context.print("no points are set");
    }
    let lines = points
        .iter()
        .map(|(number, point)| format!("{number}: {point}\n"));
    context.print(lines.collect::<String>())
}

fn add(context: &mut Context, point: Point) -> CommandResult {
    let added = context.session.add_point(point)?;
    let remark = match &added.status {
        PointStatus::Ready => String::new(),
        PointStatus::Pending { near: None } => "  (not defined yet)".into(),
        PointStatus::Pending { near: Some(near) } => {
            format!("  (not defined yet; {})", did_you_mean(near))
        }
        PointStatus::Hidden => "  (the prelude's own: it stops only after :prelude show)".into(),
    };
    context.print(format!("{}: {}{remark}", added.number, added.point))
}
