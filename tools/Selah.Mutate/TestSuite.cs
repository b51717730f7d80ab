using System.Collections;
using System.Reflection;
using System.Runtime.Loader;
using System.Text.RegularExpressions;

namespace Selah.Mutate;

/// <summary>The xUnit facts and theory rows of an assembly, to be run one at a time in this process.</summary>
internal sealed class TestSuite
{
    private readonly (MethodInfo Method, object?[] Arguments)[] tests;

    public TestSuite(string folder, string classPattern)
    {
        AssemblyLoadContext.Default.Resolving += (context, name) =>
            Path.Combine(folder, $"{name.Name}.dll") is var path && File.Exists(path) ? context.LoadFromAssemblyPath(path) : null;
        tests =
        [
            .. from type in Assembly.Load("Selah.Tests").GetExportedTypes()
            where Regex.IsMatch(type.Name, classPattern)
            from method in type.GetMethods().OrderBy(method => method.MetadataToken)
            from row in RowsOf(method)
            select (method, row),
        ];
    }

    public int Count => tests.Length;

    public string NameOf(int test) => $"{tests[test].Method.Name}({string.Join(", ", tests[test].Arguments)})".ReplaceLineEndings(" ");

    public bool Passes(int test)
    {
        var (method, arguments) = tests[test];
        try
        {
            var instance = Activator.CreateInstance(method.DeclaringType!);
            using var disposable = instance as IDisposable;
            (method.Invoke(instance, Bound(method.GetParameters(), arguments)) as Task)?.Wait();
            return true;
        }
        catch (Exception failure) when (failure is TargetInvocationException or AggregateException)
        {
            return false;
        }
    }

    /// <summary>A row may leave out optional arguments, and lists the strings of a <c>params</c> array one by one.</summary>
    private static object?[] Bound(ParameterInfo[] parameters, object?[] row) =>
        parameters is [.., var last] && last.IsDefined(typeof(ParamArrayAttribute)) && row is not [.., string[]]
            ? [.. row[..last.Position], row[last.Position..].Cast<string>().ToArray()]
            : [.. row, .. Enumerable.Repeat(Type.Missing, parameters.Length - row.Length)];

    private static IEnumerable<object?[]> RowsOf(MethodInfo method) =>
        method
            .GetCustomAttributes()
            .SelectMany(attribute =>
                attribute.GetType().Name == "FactAttribute"
                    ? Enumerable.Repeat<object?[]>([], 1)
                    : (attribute.GetType().GetMethod("GetData")?.Invoke(attribute, [method]) as IEnumerable)?.Cast<object?[]>() ?? []
            );
}
