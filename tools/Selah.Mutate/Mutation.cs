using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Selah.Mutate;

/// <summary>One small change of behaviour: <paramref name="Replacement"/> runs in place of <paramref name="Original"/>.</summary>
internal sealed record Mutation(MethodDefinition Method, Instruction Original, string Operator, Instruction[] Replacement, SequencePoint Place)
{
    private static readonly Dictionary<OpCode, OpCode> Boundaries = BothWays((OpCodes.Blt, OpCodes.Ble), (OpCodes.Bgt, OpCodes.Bge));
    private static readonly Dictionary<OpCode, OpCode> Operations = BothWays((OpCodes.Add, OpCodes.Sub), (OpCodes.And, OpCodes.Or));

    /// <summary>The method's short branches must have been made long.</summary>
    public static IEnumerable<Mutation> In(MethodDefinition method)
    {
        SequencePoint? place = null;
        foreach (var instruction in method.Body.Instructions)
        {
            if (method.DebugInformation.GetSequencePoint(instruction) is { IsHidden: false } point)
                place = point;
            if (place is null || place.Document.Url.EndsWith(".g.cs", StringComparison.Ordinal) || IsPlumbing(instruction, method.Body))
                continue;
            foreach (var (name, replacement) in Replacements(instruction))
                yield return new Mutation(method, instruction, name, replacement, place);
        }
    }

    /// <summary>Puts the change behind a question to the <see cref="Switchboard"/>.</summary>
    public void Weave(int number)
    {
        var (kept, next) = (Instruction.Create(OpCodes.Nop), Instruction.Create(OpCodes.Nop));
        (kept.OpCode, kept.Operand) = (Original.OpCode, Original.Operand);
        // Jumps lead to the original instruction, so it becomes the first of the new ones.
        (Original.OpCode, Original.Operand) = (OpCodes.Ldc_I4, number);
        Instruction[] woven =
        [
            Instruction.Create(OpCodes.Call, Method.Module.ImportReference(typeof(Switchboard).GetMethod(nameof(Switchboard.IsOn)))),
            Instruction.Create(OpCodes.Brfalse, kept),
            .. Replacement,
            Instruction.Create(OpCodes.Br, next),
            kept,
            next,
        ];
        var start = Method.Body.Instructions.IndexOf(Original) + 1;
        foreach (var (offset, instruction) in woven.Index())
            Method.Body.Instructions.Insert(start + offset, instruction);
    }

    private static IEnumerable<(string Operator, Instruction[] Replacement)> Replacements(Instruction instruction)
    {
        var code = instruction.OpCode;
        if (code.FlowControl == FlowControl.Cond_Branch && instruction.Operand is Instruction target)
        {
            yield return ("negate a condition", [Instruction.Create(code, instruction.Next), Instruction.Create(OpCodes.Br, target)]);
            if (Boundaries.TryGetValue(code, out var shifted))
                yield return ("move a boundary", [Instruction.Create(shifted, target)]);
        }
        else if (code.Code is Code.Ceq or Code.Clt or Code.Cgt or Code.Cgt_Un)
            yield return ("negate a comparison", [Instruction.Create(code), Instruction.Create(OpCodes.Ldc_I4_0), Instruction.Create(OpCodes.Ceq)]);
        else if (Operations.TryGetValue(code, out var other))
            yield return ("change an operator", [Instruction.Create(other)]);
        else if (code.Code is Code.Call or Code.Callvirt && instruction.Operand is MethodReference { Name: not ".ctor" } callee)
        {
            var popped = Enumerable.Range(0, callee.Parameters.Count + (callee.HasThis ? 1 : 0));
            // A test reads the compiled code for these guards, and would still see one that is only switched off.
            if (callee.ReturnType.MetadataType == MetadataType.Void && callee is not { Name: "Guard", DeclaringType.Name: "Recursion" })
                yield return ($"drop a call ({callee.Name})", [.. popped.Select(_ => Instruction.Create(OpCodes.Pop))]);
        }
    }

    /// <summary>What the compiler adds by itself (cached lambdas, disposal, the pieces of interpolated strings), and assertions.</summary>
    private static bool IsPlumbing(Instruction instruction, MethodBody body)
    {
        var recent = Enumerable.Range(0, 4).Select(steps => Back(instruction, steps)?.Operand).ToArray();
        return instruction.Previous?.OpCode.OpCodeType == OpCodeType.Prefix
            || (recent[2] is FieldReference field && field.Name.StartsWith('<') && instruction.Previous?.OpCode == OpCodes.Dup)
            || recent.Any(operand => operand is MethodReference { Name: ".ctor", DeclaringType.Name: "Message" })
            || instruction.Operand is MethodReference { Name: "AppendLiteral" or "AppendFormatted" or "SetCount" }
            || instruction.Operand is MethodReference { DeclaringType.Name: "Debug" }
            || body.ExceptionHandlers.Any(handler =>
                handler.HandlerStart.Offset <= instruction.Offset && instruction.Offset < (handler.HandlerEnd?.Offset ?? int.MaxValue)
            );
    }

    private static Instruction? Back(Instruction? instruction, int steps) => steps == 0 ? instruction : Back(instruction?.Previous, steps - 1);

    private static Dictionary<OpCode, OpCode> BothWays(params (OpCode A, OpCode B)[] pairs) =>
        pairs.Concat(pairs.Select(pair => (pair.B, pair.A))).ToDictionary();
}
