using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>Built-ins that read or change the calling scope, or end it.</summary>
internal static class ScopeFunctions
{
    private const long Overwrite = 0,
        Skip = 1,
        UserError = 256;

    public static readonly Provider[] Providers =
    [
        new("compact", Compact),
        Provider.Effect("extract", args => Extract(args.C, args.ArrayAt(0), args[1] is { } mode ? mode.IntValue : Overwrite)),
        new("trigger_error user_error", args => Exits(args) ? PhpType.Never : null),
        new("func_get_args", _ => PhpType.List),
        Provider.Effect("file_exists is_file is_readable", args =>
        {
            if (args.C.PlaceOf(args.ValueAt(0)!) is { } path)
                (args.C.Body.CheckedPaths ??= []).Add(path);
            if (Includes.Resolve(args.C, args.ValueAt(0)!) is { } file)
                (args.C.Body.CheckedFiles ??= []).Add(file);
        }),
    ];

    private static bool Exits(Args args) =>
        args.C.Settings.TriggerErrorExits is var exits
        && (exits == TriggerErrorExits.Always || (exits == TriggerErrorExits.Default && args[1]?.IntValue == UserError));

    private static PhpType? Compact(Args args)
    {
        Checker c = args.C;
        var builder = new ArrayBuilder();
        for (int i = 0; i < args.Count; i++)
        {
            if (args[i]!.StringValue is not { } variable)
                return null;
            Place place = c.Body.Places.Variable(Name.Of(variable));
            if (c.Flow[place] is null && !c.Body.HasUnknownVariables)
            {
                IssueKind issue = c.Body.Function is null ? IssueKind.UndefinedGlobalVariable : IssueKind.UndefinedVariable;
                c.Report(issue, args.ValueAt(i)!, $"{place} is never assigned before this point", place);
            }
            builder.Add(PhpType.Of(variable), c.Flow[place]?.Type ?? PhpType.Mixed);
        }
        return builder.Build();
    }

    private static void Extract(Checker c, ArrayAtom? source, long? mode)
    {
        bool known = source is { IsSealed: true } && mode is Overwrite or Skip;
        c.Body.HasUnknownVariables |= !known;
        if (!known && mode != Skip)
        {
            foreach (Place place in c.Body.Places.All)
                if (place.Kind == PlaceKind.Variable && place.Name != Known.This && c.Flow[place] is not null)
                    c.Flow.Replace(place, new Binding(PhpType.Mixed));
        }
        foreach (Field field in mode is Overwrite or Skip ? source?.Fields ?? [] : [])
        {
            Place place = c.Body.Places.Variable(Name.Of(field.Key.ToString()));
            if (mode == Overwrite || c.Flow[place] is null)
                Variables.Bind(c, place, field.IsOptional && c.Flow[place] is { } old ? old.Type.Or(field.Type) : field.Type);
        }
    }
}
