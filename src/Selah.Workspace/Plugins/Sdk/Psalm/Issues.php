<?php

declare(strict_types=1);

namespace Psalm\Issue {
    use Psalm\CodeLocation;
    use Selah\Worker\Partial;

    abstract class CodeIssue
    {
        use Partial;

        public const ERROR_LEVEL = -1;
        public const SHORTCODE = 0;

        public ?string $dupe_key = null;

        public function __construct(public string $message, public CodeLocation $code_location)
        {
        }

        public static function getIssueType(): string
        {
            return substr((string) strrchr('\\' . static::class, '\\'), 1);
        }
        public function getFilePath(): string
        {
            return $this->code_location->file_path;
        }
        public function getShortLocation(): string
        {
            return "{$this->code_location->file_name}:{$this->code_location->getLineNumber()}";
        }
    }

    abstract class PluginIssue extends CodeIssue
    {
    }

    abstract class ClassIssue extends CodeIssue
    {
        public function __construct(string $message, CodeLocation $code_location, public string $fq_classlike_name)
        {
            parent::__construct($message, $code_location);
        }
    }

    abstract class MethodIssue extends CodeIssue
    {
        public function __construct(string $message, CodeLocation $code_location, public string $method_id)
        {
            parent::__construct($message, $code_location);
        }
    }

    abstract class PropertyIssue extends CodeIssue
    {
        public function __construct(string $message, CodeLocation $code_location, public string $property_id)
        {
            parent::__construct($message, $code_location);
        }
    }

    abstract class FunctionIssue extends CodeIssue
    {
        public function __construct(string $message, CodeLocation $code_location, public string $function_id)
        {
            parent::__construct($message, $code_location);
        }
    }

    abstract class VariableIssue extends CodeIssue
    {
        public function __construct(string $message, CodeLocation $code_location, public string $var_name)
        {
            parent::__construct($message, $code_location);
        }
    }

    abstract class ClassConstantIssue extends CodeIssue
    {
        public function __construct(string $message, CodeLocation $code_location, public string $const_id)
        {
            parent::__construct($message, $code_location);
        }
    }

    abstract class ArgumentIssue extends CodeIssue
    {
        public function __construct(string $message, CodeLocation $code_location, public ?string $function_id = null)
        {
            parent::__construct($message, $code_location);
        }
    }
}

namespace Psalm {
    use Psalm\Issue\CodeIssue;
    use Selah\Worker\{Issues, Partial, Session};

    final class IssueBuffer
    {
        use Partial;

        /** @param array<array-key, string> $suppressed_issues By where they are written. */
        public static function accepts(CodeIssue $e, array $suppressed_issues = [], bool $is_fixable = false): bool
        {
            $suppression = self::suppressionOf($e, $suppressed_issues);
            Session::effects()->issues[] = Issues::write($e) + ['suppressedBy' => $suppression];
            return $suppression === null;
        }

        /** @param array<array-key, string> $suppressed_issues */
        public static function maybeAdd(CodeIssue $e, array $suppressed_issues = [], bool $is_fixable = false): void
        {
            self::accepts($e, $suppressed_issues);
        }

        /** @param array<array-key, string> $suppressed_issues */
        public static function isSuppressed(CodeIssue $e, array $suppressed_issues = []): bool
        {
            return self::suppressionOf($e, $suppressed_issues) !== null;
        }

        public static function add(CodeIssue $e, bool $is_fixable = false): bool
        {
            return self::accepts($e);
        }

        /** @param array<array-key, string> $suppressed */
        private static function suppressionOf(CodeIssue $issue, array $suppressed): ?int
        {
            $at = array_key_first(array_intersect($suppressed, [$issue::getIssueType(), 'all']));
            return $at === null ? null : (int) $at;
        }
    }
}

namespace Psalm\Internal\Analyzer {
    use Selah\Worker\{Data, Partial, Session};

    /** An issue as it is reported. */
    final class IssueData
    {
        use Partial;

        public const SEVERITY_INFO = 'info';
        public const SEVERITY_ERROR = 'error';

        public readonly string $severity;
        public readonly string $type;
        public readonly string $message;
        public readonly string $file_path;
        public readonly string $file_name;
        public readonly int $line_from;
        public readonly int $line_to;
        public readonly int $column_from;
        public readonly int $column_to;
        public readonly int $from;
        public readonly int $to;
        public readonly string $snippet;
        public readonly int $snippet_from;
        public readonly int $snippet_to;
        public readonly string $selected_text;

        public function __construct(Data $facts)
        {
            $at = Session::locationOf($facts);
            $this->severity = $facts->string('severity');
            $this->type = $facts->string('name');
            $this->message = $facts->string('message');
            $this->file_path = $at->file_path;
            $this->file_name = $at->file_name;
            $this->line_from = $at->getLineNumber();
            $this->line_to = $at->getEndLineNumber();
            $this->column_from = $at->getColumn();
            $this->column_to = $at->getEndColumn();
            $this->from = $facts->int('start');
            $this->to = $facts->int('end');
            $this->snippet = $at->getSnippet();
            $this->snippet_from = $at->getSnippetBounds()[0];
            $this->snippet_to = $at->getSnippetBounds()[1];
            $this->selected_text = $at->getSelectedText();
        }
    }
}

namespace Selah\Worker {
    use Psalm\Issue\{CodeIssue, PluginIssue};

    /** Carries issues between Selah and Psalm's classes, which are declared as they are asked for. */
    final class Issues
    {
        /** The issues that name a symbol, by the class that holds its name. */
        private const BY_BASE = [
            'ClassIssue' => 'ClassMustBeFinal DeprecatedClass DeprecatedInterface DuplicateConstant DuplicateEnumCase
                DuplicateEnumCaseValue InternalClass InvalidCatch InvalidClass InvalidEnumBackingType
                InvalidEnumCaseValue InvalidExtendClass InvalidInterfaceImplementation InvalidThrow
                InvalidTraversableImplementation MissingDependency MissingThrowsDocblock NoEnumProperties
                NoInterfaceProperties ReservedWord UndefinedAttributeClass UndefinedClass UndefinedDocblockClass
                UndefinedInterface UnusedBaselineEntry UnusedClass',
            'MethodIssue' => 'DeprecatedMethod InternalMethod InvalidEnumMethod PossiblyUndefinedMethod PossiblyUnusedMethod
                PrivateFinalMethod UndefinedInterfaceMethod UndefinedMagicMethod UndefinedMethod UnusedConstructor
                UnusedMethod UnusedMethodCall',
            'PropertyIssue' => 'DeprecatedProperty DuplicateProperty InternalProperty InvalidPropertyAssignmentValue MissingPropertyType
                MixedPropertyTypeCoercion PossiblyFalsePropertyAssignmentValue PossiblyInvalidPropertyAssignmentValue
                PossiblyNullPropertyAssignmentValue PossiblyUnusedProperty PropertyNotSetInConstructor
                PropertyTypeCoercion UndefinedMagicPropertyAssignment UndefinedMagicPropertyFetch
                UndefinedPropertyAssignment UndefinedPropertyFetch UndefinedThisPropertyAssignment
                UndefinedThisPropertyFetch UninitializedProperty UnusedProperty',
            'ArgumentIssue' => 'ArgumentTypeCoercion InvalidArgument InvalidLiteralArgument InvalidNamedArgument InvalidScalarArgument
                MixedArgument MixedArgumentTypeCoercion NamedArgumentNotAllowed NullArgument PossiblyFalseArgument
                PossiblyInvalidArgument PossiblyNullArgument TooFewArguments TooManyArguments',
            'FunctionIssue' => 'DeprecatedFunction UndefinedFunction UnusedFunctionCall',
            'VariableIssue' => 'PossiblyUndefinedGlobalVariable UndefinedGlobalVariable',
            'ClassConstantIssue' => 'AmbiguousConstantInheritance InvalidClassConstantType InvalidConstantAssignmentValue
                LessSpecificClassConstantType OverriddenFinalConstant OverriddenInterfaceConstant',
        ];

        public static function baseOf(string $issue): string
        {
            foreach (self::BY_BASE as $base => $issues) {
                if (preg_match("/\\b$issue\\b/", $issues) === 1) {
                    return "Psalm\\Issue\\$base";
                }
            }
            return str_starts_with($issue, 'Tainted') && $issue !== 'TaintedInput' ? 'Psalm\Issue\TaintedInput' : CodeIssue::class;
        }

        /** @return list<class-string<PluginIssue>> */
        public static function ofPlugins(): array
        {
            return array_values(array_filter(get_declared_classes(), static fn(string $class): bool => is_subclass_of($class, PluginIssue::class)));
        }

        /** @return array<string, mixed> */
        public static function write(CodeIssue $issue): array
        {
            $symbols = array_flip(['fq_classlike_name', 'method_id', 'property_id', 'function_id', 'var_name', 'const_id']);
            [$start, $end] = $issue->code_location->getSelectionBounds();
            return [
                'name' => $issue::getIssueType(),
                'message' => $issue->message,
                'path' => $issue->getFilePath(),
                'start' => $start,
                'end' => $end,
                'symbol' => array_values(array_filter(array_intersect_key(get_object_vars($issue), $symbols), is_string(...)))[0] ?? null,
            ];
        }

        public static function read(Data $facts): CodeIssue
        {
            $name = $facts->string('name');
            $own = array_filter(
                $facts->flag('isPlugins') ? self::ofPlugins() : [],
                static fn(string $class): bool => $class::getIssueType() === $name,
            );
            /** @var class-string<CodeIssue> */
            $class = array_values($own)[0] ?? "Psalm\\Issue\\$name";
            $reflection = new \ReflectionClass($class);
            if ($own === []) {
                return $reflection->newInstance($facts->string('message'), Session::locationOf($facts), $facts->string('symbol'));
            }
            // A plugin's own class may have any constructor.
            $issue = $reflection->newInstanceWithoutConstructor();
            [$issue->message, $issue->code_location] = [$facts->string('message'), Session::locationOf($facts)];
            return $issue;
        }
    }
}
