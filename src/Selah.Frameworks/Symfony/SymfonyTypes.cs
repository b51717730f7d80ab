using System.Collections.Concurrent;
using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Frameworks;

/// <summary>The code that Symfony's container, router, forms and serializers call, and the types that its configuration settles.</summary>
internal sealed class SymfonyTypes(Codebase codebase, Lazy<ServiceConfig> config) : IAnalysisPack
{
    private static readonly Name[] Autoconfigured =
    [
        .. (
            (string[])
                [
                    @"Bundle\FrameworkBundle\Controller\AbstractController",
                    @"Component\Console\Command\Command",
                    @"Component\EventDispatcher\EventSubscriberInterface",
                    @"Component\Form\FormTypeInterface",
                    @"Component\Security\Core\Authorization\Voter\VoterInterface",
                    @"Component\Validator\ConstraintValidatorInterface",
                    @"Component\HttpKernel\KernelInterface",
                    @"Component\HttpKernel\Bundle\BundleInterface",
                    @"Component\DependencyInjection\Extension\ExtensionInterface",
                ]
        ).Select(Symfony.Of),
    ];

    private static readonly Name Container = Name.Of(@"Psr\Container\ContainerInterface").Folded,
        User = Symfony.Of(@"Component\Security\Core\User\UserInterface"),
        Command = Symfony.Of(@"Component\Console\Command\Command"),
        Input = Symfony.Of(@"Component\Console\Input\InputInterface");

    private static readonly string[] AccessorPrefixes = ["get", "set", "is", "has", "add", "remove"];

    private readonly WordIndex _formFields = new(codebase, "form field", Forms.FieldNames);

    private readonly ConcurrentDictionary<ClassSymbol, Func<bool>> _entryPoints = [];

    public bool IsUsed(Symbol symbol) =>
        symbol switch
        {
            ClassSymbol service => IsEntryPoint(service) || config.Value.Names(service) || IsInjected(service),

            FunctionSymbol { Owner: not null } hook when LibraryHooks.IsSought(hook) => true,

            // The container calls the constructor of whatever is asked for by type.
            FunctionSymbol { Owner: { } owner } method => method.IsPublic()
                && (method.IsConstructor || IsEntryPoint(owner) || IsReflected(method) || config.Value.Names(method) || IsAccessorInUse(method)),
            PropertySymbol property => IsReflected(property) || (property.IsPublic() && _formFields.Contains(Forms.Folded(property.Name.Text))),
            _ => false,
        };

    public bool DictatesParametersOf(FunctionSymbol method) =>
        method.IsPublic() && !method.IsConstructor && (IsEntryPoint(method.Owner!) || config.Value.Names(method));

    public bool TakesTypeArguments(ClassSymbol symbol) => symbol.Name.Text.StartsWith(@"Symfony\Component\Form\", StringComparison.Ordinal);

    /// <summary>A user is of the class that the providers load. Which node <c>end()</c> leads back to in a configuration tree is not known.</summary>
    public ForwardedMethod? FindMethod(ClassSymbol symbol, InstanceAtom receiver, Name method, bool isStatic) =>
        symbol.Name.Text.StartsWith(@"Symfony\Component\Config\Definition\Builder\", StringComparison.Ordinal) ? new(null, null)
        : symbol.Name.Folded != User ? null
        : config
            .Value.UserClasses.Select(name => codebase.FindClass(Name.Of(name)))
            .Select(user => user?.FindMethod(method) is { } found ? new ForwardedMethod(found, new InstanceAtom(user.Name)) : null)
            .FirstOrDefault(each => each is not null);

    public PhpType? ResultOf(CheckedCall call)
    {
        if (
            call
            is not
            {
                Target: { Name.Text: "get" or "getArgument" or "getOption" or "getHelper", Owner: { } owner },
                Arguments: [var first, ..],
                Result.HasMixed: var isMixed
            }
        )
            return null;
        if (call.Model.TypeOf(first.Value)?.StringValue is not { } name)
            return null;
        if (call.Target.Name.Text == "getHelper")
            return owner.IsA(Command) ? HelperNamed(name) : null;
        if (owner.IsA(Input))
            return call.Scope.Self is { } command ? ConsoleInput.TypeOf(command, call.Target.Name.Text == "getOption", name) : null;
        return
            owner.IsA(Container)
            && (isMixed || call.Result.Has(Kinds.Object))
            && codebase.FindClass(Name.Of(config.Value.ClassOf(name))) is { } service
            ? PhpType.Of(service.Name).Marked(TypeMarks.FromDocblock).AsDeduced()
            : null;
    }

    /// <summary>Attributes such as <c>#[AsCommand]</c> register a service.</summary>
    private static bool IsRegistered(ClassSymbol symbol) =>
        Array.Exists(Autoconfigured, symbol.IsA)
        || Annotation
            .On(symbol)
            .Concat(symbol.Members.Methods.Values.SelectMany(Annotation.On))
            .Any(each => each.Class.Text.Contains('\\') && each.Class.ShortText is "Route" or ['A', 's', >= 'A' and <= 'Z', ..]);

    private PhpType? HelperNamed(string name) =>
        codebase.FindClass(Name.Of($@"Symfony\Component\Console\Helper\{Illuminate.Studly(name)}Helper")) is { } helper
            ? PhpType.Of(helper.Name).AsDeduced()
            : null;

    private bool IsEntryPoint(ClassSymbol symbol) => _entryPoints.GetOrAdd(symbol, _ => codebase.Shared(() => IsRegistered(symbol)))();

    /// <summary>A service that nothing names is injected for an interface that it has, alone or among the tagged.</summary>
    private bool IsInjected(ClassSymbol symbol) =>
        !symbol.IsAbstract
        && Array.Exists(symbol.Lineage.Ancestors, each => each.Form == ClassKind.Interface && !each.IsBuiltin)
        && config.Value.Discovers(symbol);

    /// <summary>A library's attribute is there for that library to find the member by.</summary>
    private static bool IsReflected(Symbol member) =>
        Annotation.On(member).Any(each => each.Class.Text.Contains('\\') && !each.IsIn("JetBrains") && !each.IsIn("Psalm"));

    /// <summary>Forms and serializers go through the accessors of a field.</summary>
    private bool IsAccessorInUse(FunctionSymbol method) =>
        AccessorPrefixes
            .Where(prefix => method.Name.Text.Length > prefix.Length && method.Name.Text.StartsWith(prefix, StringComparison.Ordinal))
            .Select(prefix => (IsOfList: prefix is "add" or "remove", Field: method.Name.Text[prefix.Length..]))
            .Any(each =>
                _formFields.Contains(Forms.Folded(each.Field))
                || (each.IsOfList && _formFields.Contains(Forms.Folded(each.Field) + "s"))
                || (
                    method.Owner!.FindProperty(Name.Of(Illuminate.Camel(each.Field))) is { } property
                    && Annotation.On(property).Any(found => found.Class.Text.Contains("Serializer", StringComparison.Ordinal))
                )
            );
}

internal static class Symfony
{
    /// <summary>A class of Symfony, folded for comparison.</summary>
    public static Name Of(string relative) => Name.Of(@"Symfony\" + relative).Folded;
}
