namespace Selah.Tests;

/// <summary>Each of Psalm's hooks, through a plugin that uses it.</summary>
public sealed class PsalmHookTests : PsalmPluginProject
{
    private void AssertGives(string plugin, string code, params string[] expected)
    {
        With(plugin, code);
        Assert.Equal(expected, Results());
    }

    [Fact]
    public void An_expression_is_seen_once_with_its_final_types_unless_it_is_unreachable_or_suppressed() =>
        AssertGives(
            """
            class P implements On\AfterExpressionAnalysisInterface {
                static function afterExpressionAnalysis(E\AfterExpressionAnalysisEvent $e): ?bool {
                    if ($e->getExpr() instanceof Expr\Print_) found($e, $e->getExpr(), type($e, $e->getExpr()->expr)->getId());
                    return null;
                }
            }
            """,
            """
            function f(): void {
                for ($n = 'a'; rand(); $n = 'b') { print $n; }
                /** @psalm-suppress Found */
                print 1;
                return;
                print 2;
            }
            """,
            "3 'a'|'b'"
        );

    [Fact]
    public void A_statement_has_the_variables_and_the_imports_of_its_place() =>
        AssertGives(
            """
            class P implements On\AfterStatementAnalysisInterface {
                static function afterStatementAnalysis(E\AfterStatementAnalysisEvent $e): ?bool {
                    [$c, $s] = [$e->getContext(), $e->getStatementsSource()];
                    if ($e->getStmt() instanceof Stmt\Echo_)
                        found($e, $e->getStmt(), "{$c->vars_in_scope['$a']} $c->calling_method_id {$s->getAliases()->uses['b']} " . (int) $c->inside_loop);
                    return null;
                }
            }
            """,
            """
            namespace N; use Other\Thing as B;
            final class K { public function m(?int $a): void {
                if ($a !== null) { echo $a; }
                while (rand()) { echo $a ?? 0; }
            } }
            """,
            @"4 int n\k::m Other\Thing 0",
            @"5 int|null n\k::m Other\Thing 1"
        );

    [Fact]
    public void Calls_are_seen_with_their_targets() =>
        AssertGives(
            """
            class P implements On\AfterFunctionCallAnalysisInterface, On\AfterEveryFunctionCallAnalysisInterface, On\AfterMethodCallAnalysisInterface {
                static function afterFunctionCallAnalysis(E\AfterFunctionCallAnalysisEvent $e): void { found($e, $e->getExpr(), "{$e->getReturnTypeCandidate()}"); }
                static function afterEveryFunctionCallAnalysis(E\AfterEveryFunctionCallAnalysisEvent $e): void { found($e, $e->getExpr(), $e->getFunctionId()); }
                static function afterMethodCallAnalysis(E\AfterMethodCallAnalysisEvent $e): void {
                    found($e, $e->getExpr(), "{$e->getMethodId()} {$e->getAppearingMethodId()} {$e->getDeclaringMethodId()}");
                }
            }
            """,
            """
            trait T { public function runIt(): void {} } class A { use T; } final class B extends A {} function Own(): bool { return true; }
            Own();
            (new B())->runIt();
            """,
            "3 bool",
            "3 own",
            "4 B::runit A::runit T::runit"
        );

    [Fact]
    public void Declarations_and_files_come_with_their_storage() =>
        AssertGives(
            """
            class F implements On\AfterFunctionLikeAnalysisInterface {
                static function afterStatementAnalysis(E\AfterFunctionLikeAnalysisEvent $e): ?bool {
                    $s = $e->getFunctionlikeStorage();
                    found($e, $s->location, "$s->cased_name({$s->params[0]->type} {$s->params[0]->name}): $s->return_type $s->visibility");
                    return null;
                }
            }
            class C implements On\AfterClassLikeAnalysisInterface {
                static function afterStatementAnalysis(E\AfterClassLikeAnalysisEvent $e) {
                    [$s, $codebase] = [$e->getClasslikeStorage(), $e->getCodebase()];
                    $answers = [property_exists($s, 'final') && $s->final, $codebase->classImplements($s->name, 'i'), $codebase->classExtends($s->name, 'I'), $codebase->methodExists('K::M'),
                        $codebase->isTypeContainedByType(Type::parseString('K'), Type::parseString('I|null')),
                        $codebase->isTypeContainedByType(Type::parseString('I'), Type::parseString('K'))];
                    found($e, $s->location, json_encode([...$answers, array_keys($s->methods), "{$s->properties['p']->type}"]));
                }
            }
            class A implements On\AfterFileAnalysisInterface {
                static function afterAnalyzeFile(E\AfterFileAnalysisEvent $e): void { found($e, $e->getStmts()[0], implode(' ', $e->getFileStorage()->classlikes_in_file)); }
            }
            """,
            """
            interface I {}
            final class K implements I { public int $p = 0;
                /** @return list<int> */ protected function m(int $a): array { return [$a]; } }
            """,
            "2 I K",
            """3 [true,true,false,true,true,false,["m"],"int"]""",
            "4 m(int a): list<int> 2"
        );

    [Fact]
    public void A_trait_is_seen_as_its_user_and_false_ends_a_body() =>
        AssertGives(
            """
            class P implements On\AfterExpressionAnalysisInterface {
                static function afterExpressionAnalysis(E\AfterExpressionAnalysisEvent $e): ?bool {
                    if (!$e->getExpr() instanceof Expr\Print_) return null;
                    found($e, new CodeLocation($e->getStatementsSource(), $e->getExpr(), single_line: true), "{$e->getContext()->self}");
                    return false;
                }
            }
            """,
            """
            trait Used { public function a(): void { print 1; print 2; } }
            trait Idle { public function b(): void { print 3; } }
            final class K { use Used; public function c(): void { print 4; } }
            """,
            "2 K",
            "4 K"
        );

    [Fact]
    public void A_provided_type_that_may_be_missing_makes_an_optional_key() =>
        AssertGives(
            """
            class P implements On\FunctionReturnTypeProviderInterface {
                static function getFunctionIds(): array { return ['maybe', 'shape']; }
                static function getFunctionReturnType(E\FunctionReturnTypeProviderEvent $e): ?Union {
                    $scope = $e->getContext()->vars_in_scope;
                    return $e->getFunctionId() === 'maybe' ? $scope['K::N']->setPossiblyUndefined(true) : type($e, $e->getCallArgs()[0]->value);
                }
            }
            """,
            """
            function maybe(int $v): mixed { return $v; } function shape(array $v): array { return $v; } final class K { const N = 1; }
            /** @psalm-trace $a */ $a = shape(['a' => maybe(K::N), 'b' => 2]);
            """,
            "3 $a: array{a?: 1, b: 2}"
        );

    [Fact]
    public void Hooks_run_before_nodes_and_after_class_names() =>
        AssertGives(
            """
            class P implements On\BeforeFileAnalysisInterface, On\BeforeStatementAnalysisInterface, On\BeforeExpressionAnalysisInterface,
                On\AfterClassLikeExistenceCheckInterface {
                static function beforeAnalyzeFile(E\BeforeFileAnalysisEvent $e): void { found($e, $e->getStmts()[0], $e->getStatementsSource()->getFileName()); }
                static function beforeStatementAnalysis(E\BeforeStatementAnalysisEvent $e): ?bool {
                    if ($e->getStmt() instanceof Stmt\Unset_) found($e, $e->getStmt(), "{$e->getContext()->vars_in_scope['$a']}");
                    return null;
                }
                static function beforeExpressionAnalysis(E\BeforeExpressionAnalysisEvent $e): ?bool {
                    if ($e->getExpr() instanceof Expr\New_) found($e, $e->getExpr(), 'new');
                    return null;
                }
                static function afterClassLikeExistenceCheck(E\AfterClassLikeExistenceCheckEvent $e): void { found($e, $e->getCodeLocation(), $e->getFqClassName()); }
            }
            """,
            "$a = new stdClass();\nunset($a);",
            "2 src/a.php",
            "2 new",
            "2 stdClass",
            "3 stdClass"
        );

    [Fact]
    public void Classes_are_visited_before_any_file_is_checked() =>
        AssertGives(
            """
            class P implements On\AfterClassLikeVisitInterface, On\AfterCodebasePopulatedInterface, On\AfterFileAnalysisInterface {
                static array $log = [];
                static function afterClassLikeVisit(E\AfterClassLikeVisitEvent $e) { self::$log[] = $e->getStorage()->name; }
                static function afterCodebasePopulated(E\AfterCodebasePopulatedEvent $e) { self::$log[] = count($e->getCodebase()->classlike_storage_provider->getAll()); }
                static function afterAnalyzeFile(E\AfterFileAnalysisEvent $e): void { found($e, $e->getStmts()[0], implode(' ', self::$log)); }
            }
            """,
            "final class A {} final class B {}",
            "2 A B 2"
        );

    [Fact]
    public void Issues_can_be_dropped_and_built_in_ones_raised() =>
        AssertGives(
            """
            class P implements On\BeforeAddIssueInterface, On\AfterFileAnalysisInterface {
                static function beforeAddIssue(E\BeforeAddIssueEvent $e): ?bool {
                    return $e->getIssue() instanceof Psalm\Issue\UndefinedFunction && $e->getIssue()->function_id === 'known' ? false : null;
                }
                static function afterAnalyzeFile(E\AfterFileAnalysisEvent $e): void {
                    IssueBuffer::accepts(new Psalm\Issue\ForbiddenCode('no', new CodeLocation($e->getStatementsSource(), $e->getStmts()[0])));
                }
            }
            """,
            "known();\nunknown();",
            "2 ForbiddenCode",
            "3 UndefinedFunction"
        );

    [Fact]
    public void Providers_make_up_a_function() =>
        AssertGives(
            """
            class P implements On\FunctionExistenceProviderInterface, On\FunctionParamsProviderInterface, On\FunctionReturnTypeProviderInterface {
                static function getFunctionIds(): array { return ['wrap']; }
                static function doesFunctionExist(E\FunctionExistenceProviderEvent $e): ?bool { return true; }
                static function getFunctionParams(E\FunctionParamsProviderEvent $e): ?array { return [new FunctionLikeParameter('n', false, Type::getInt(), is_optional: false)]; }
                static function getFunctionReturnType(E\FunctionReturnTypeProviderEvent $e): ?Union {
                    return $e->getCallArgs() ? new Union([new Atomic\TKeyedArray(['it' => type($e, $e->getCallArgs()[0]->value)])]) : null;
                }
            }
            """,
            "/** @psalm-trace $a */ $a = wrap(7);\nwrap([]);\nwrap();",
            "2 $a: array{it: 7}",
            "3 InvalidArgument",
            "4 TooFewArguments"
        );

    [Fact]
    public void A_provided_signature_has_templates() =>
        AssertGives(
            """
            class P implements On\DynamicFunctionStorageProviderInterface {
                static function getFunctionIds(): array { return ['same']; }
                static function getFunctionStorage(E\DynamicFunctionStorageProviderEvent $e): ?Psalm\Plugin\DynamicFunctionStorage {
                    $s = new Psalm\Plugin\DynamicFunctionStorage();
                    $s->templates = [$e->getTemplateProvider()->createTemplate('T')];
                    $s->params = [new FunctionLikeParameter('v', false, $s->return_type = new Union($s->templates))];
                    return $s;
                }
            }
            """,
            "function same(mixed $v): mixed { return $v; }\n/** @psalm-trace $a */ $a = same(new stdClass());",
            "3 $a: stdClass"
        );

    [Fact]
    public void Providers_make_up_methods() =>
        AssertGives(
            """
            class P implements On\MethodExistenceProviderInterface, On\MethodParamsProviderInterface, On\MethodReturnTypeProviderInterface,
                On\MethodVisibilityProviderInterface {
                static function getClassLikeNames(): array { return ['Row']; }
                static function doesMethodExist(E\MethodExistenceProviderEvent $e): ?bool { return $e->getMethodNameLowercase() === 'findit' ? true : null; }
                static function isMethodVisible(E\MethodVisibilityProviderEvent $e): ?bool { return true; }
                static function getMethodParams(E\MethodParamsProviderEvent $e): ?array { return [new FunctionLikeParameter('id', false, Type::getInt())]; }
                static function getMethodReturnType(E\MethodReturnTypeProviderEvent $e): ?Union { return Type::parseString("list<{$e->getFqClasslikeName()}>"); }
            }
            """,
            """
            final class Row { private function hidden(): void {} }
            /** @psalm-trace $a */ $a = (new Row())->findIt(1);
            Row::findIt([]);
            (new Row())->hidden();
            (new Row())->other();
            """,
            "3 $a: list<Row>",
            "4 InvalidArgument",
            "6 UndefinedMethod"
        );

    [Fact]
    public void Providers_make_up_properties() =>
        AssertGives(
            """
            class P implements On\PropertyExistenceProviderInterface, On\PropertyTypeProviderInterface, On\PropertyVisibilityProviderInterface {
                static function getClassLikeNames(): array { return ['Row']; }
                static function doesPropertyExist(E\PropertyExistenceProviderEvent $e): ?bool { return $e->getPropertyName() === 'id' ? true : null; }
                static function isPropertyVisible(E\PropertyVisibilityProviderEvent $e): ?bool { return $e->getPropertyName() !== 'secret'; }
                static function getPropertyType(E\PropertyTypeProviderEvent $e): ?Union { return $e->isReadMode() ? Type::getInt() : Type::getBool(); }
            }
            """,
            """
            final class Row { public int $secret = 0; } $row = new Row();
            /** @psalm-trace $a */ $a = $row->id;
            $row->id = [];
            echo $row->secret;
            $row->other;
            """,
            "3 $a: int",
            "4 InvalidPropertyAssignmentValue",
            "5 InaccessibleProperty",
            "6 UndefinedPropertyFetch"
        );

    [Fact]
    public void A_type_that_a_hook_sets_flows_on() =>
        AssertGives(
            """
            class P implements On\AfterExpressionAnalysisInterface {
                static function afterExpressionAnalysis(E\AfterExpressionAnalysisEvent $e): ?bool {
                    $call = $e->getExpr();
                    if ($call instanceof Expr\FuncCall) {
                        $e->getStatementsSource()->getNodeTypeProvider()->setType($call, Type::getList(type($e, $call->args[0]->value)));
                        $e->getContext()->vars_in_scope['$made'] = Type::getBool();
                    }
                    return null;
                }
            }
            """,
            "function box(mixed $v): mixed { return $v; }\n$a = box(1);\n/** @psalm-trace $b */ $b = [box($a), $made];",
            "4 $b: list{list<list<1>>, bool}"
        );

    [Fact]
    public void Taints_are_added_and_removed() =>
        AssertGives(
            """
            class P implements On\AddTaintsInterface, On\RemoveTaintsInterface {
                static function addTaints(E\AddRemoveTaintsEvent $e): array {
                    return $e->getExpr() instanceof Expr\Variable && $e->getExpr()->name === 'bad' ? [Type\TaintKind::INPUT_SHELL] : [];
                }
                static function removeTaints(E\AddRemoveTaintsEvent $e): array {
                    return ($e->getExpr()->key->value ?? '') === 'safe' ? Type\TaintKindGroup::ALL_INPUT : [];
                }
            }
            """,
            """
            function f(string $bad, string $good): void {
                exec($bad);
                exec($good);
                $a = ['safe' => $bad, 'other' => $bad];
                exec($a['safe']);
                exec($a['other']);
            }
            """,
            "3 TaintedShell",
            "7 TaintedShell"
        );
}
