namespace Selah.Tests;

public sealed class LibraryPackTests
{
    [Fact]
    public void PHPUnit_uses_tests_and_their_providers() =>
        Check(
            "phpunit/phpunit",
            findsUnused: true,
            @"namespace PHPUnit\Framework; abstract class TestCase {} namespace PHPUnit\Framework\Attributes; #[\Attribute] class Test {}",
            """
            final class CartTest extends PHPUnit\Framework\TestCase {
                /** @dataProvider sizes */
                public function testSize(): void {}
                #[PHPUnit\Framework\Attributes\Test]
                public function startsEmpty(): void {}
                public static function sizes(): array { return []; }
                public static function colours(): array { return []; } // expect: PossiblyUnusedMethod
            }
            """
        );

    [Fact]
    public void A_Mockery_mock_is_also_what_it_mocks() =>
        Check(
            "mockery/mockery",
            findsUnused: false,
            "namespace { class Mockery { public static function mock(...$arguments) {} } } namespace Mockery { interface MockInterface { function shouldReceive($name); } class Expectation { function once() {} } }",
            """
            function total(Countable $cart): void {}
            $cart = Mockery::mock(Countable::class);
            $cart->shouldReceive('count')->once();
            $cart->shouldReceive('count')->onse(); // expect: UndefinedMethod
            total($cart);
            strlen($cart); // expect: InvalidArgument
            """
        );

    [Fact]
    public void Symfony_has_sources_in_requests_and_routes() =>
        Check(
            "symfony/framework-bundle",
            findsUnused: true,
            """
            namespace Symfony\Component\HttpFoundation { class InputBag { function get($key) {} } class Request { public InputBag $query; } class Response { function __construct($content) {} } }
            namespace Symfony\Component\Routing\Attribute { #[\Attribute] class Route { function __construct($path, $requirements = []) {} } }
            """,
            """
            use Symfony\Component\HttpFoundation\{Request, Response};
            final class Pages {
                #[Symfony\Component\Routing\Attribute\Route('/{name}/{id<\d+>}/{tone}', requirements: ['tone' => 'dark|light'])]
                public function show(Request $request, string $name, string $id, string $tone): Response {
                    exec($name); // expect: TaintedShell
                    exec($id . $tone);
                    return new Response($request->query->get('a')); // expect: TaintedHtml
                }
            }
            """
        );

    [Fact]
    public void Doctrine_has_sinks_and_finds_an_entity_s_repository() =>
        Check(
            "doctrine/orm",
            findsUnused: false,
            """
            namespace Doctrine\ORM { interface EntityManagerInterface { function createQuery($dql); function getRepository($class); } class QueryBuilder { function where($part): static {} function setParameter($key, $value): static {} } }
            namespace Doctrine\ORM\Mapping { #[\Attribute] class Entity { function __construct($repositoryClass) {} } }
            """,
            """
            final class Posts {}
            #[Doctrine\ORM\Mapping\Entity(repositoryClass: Posts::class)]
            final class Post {}
            function find(Doctrine\ORM\EntityManagerInterface $manager, Doctrine\ORM\QueryBuilder $query): void {
                $manager->createQuery($_GET['a']); // expect: TaintedSql
                $query->where('p.id = :id')->setParameter('id', $_GET['b']);
                $manager->getRepository(Post::class)->latest(); // expect: UndefinedMethod
            }
            """
        );

    private static void Check(string package, bool findsUnused, string library, string code)
    {
        using var project = new AnnotatedProject(package, $"findUnusedCode=\"{(findsUnused ? "true" : "false")}\"");
        project.WithLibrary("<?php " + library).With("src/a.php", "<?php " + code).Check();
    }
}
