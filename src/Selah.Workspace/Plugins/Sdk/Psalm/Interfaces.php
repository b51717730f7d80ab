<?php

declare(strict_types=1);

namespace Psalm\Plugin {
    interface PluginInterface
    {
    }

    interface RegistrationInterface
    {
        public function addStubFile(string $file_name): void;

        public function registerHooksFromClass(string $handler): void;
    }

    interface PluginEntryPointInterface extends PluginInterface
    {
        /**
         * It is also given the plugin's element of the configuration, if it takes an optional `?SimpleXMLElement`.
         *
         * @return void
         */
        public function __invoke(\Psalm\PluginRegistrationSocket $registration);
    }
}

namespace Psalm\Node {
    /** No node has it here, as hooks see only the code that is written. */
    interface VirtualNode
    {
    }
}

namespace Psalm\Plugin\EventHandler {
    use Psalm\Plugin\DynamicFunctionStorage;
    use Psalm\Storage\FunctionLikeParameter;
    use Psalm\Type\Union;

    interface FunctionProvider
    {
        /** @return array<string> */
        public static function getFunctionIds(): array;
    }

    interface ClassProvider
    {
        /** @return array<string> */
        public static function getClassLikeNames(): array;
    }

    interface AddTaintsInterface
    {
        /** @return list<string> */
        public static function addTaints(Event\AddRemoveTaintsEvent $event);
    }

    interface RemoveTaintsInterface
    {
        /** @return list<string> */
        public static function removeTaints(Event\AddRemoveTaintsEvent $event);
    }

    interface AfterAnalysisInterface
    {
        public static function afterAnalysis(Event\AfterAnalysisEvent $event): void;
    }

    interface AfterClassLikeAnalysisInterface
    {
        /** @return ?bool */
        public static function afterStatementAnalysis(Event\AfterClassLikeAnalysisEvent $event);
    }

    interface AfterClassLikeExistenceCheckInterface
    {
        public static function afterClassLikeExistenceCheck(Event\AfterClassLikeExistenceCheckEvent $event): void;
    }

    interface AfterClassLikeVisitInterface
    {
        /** @return void */
        public static function afterClassLikeVisit(Event\AfterClassLikeVisitEvent $event);
    }

    interface AfterCodebasePopulatedInterface
    {
        /** @return void */
        public static function afterCodebasePopulated(Event\AfterCodebasePopulatedEvent $event);
    }

    interface AfterEveryFunctionCallAnalysisInterface
    {
        public static function afterEveryFunctionCallAnalysis(Event\AfterEveryFunctionCallAnalysisEvent $event): void;
    }

    interface AfterExpressionAnalysisInterface
    {
        public static function afterExpressionAnalysis(Event\AfterExpressionAnalysisEvent $event): ?bool;
    }

    interface AfterFileAnalysisInterface
    {
        public static function afterAnalyzeFile(Event\AfterFileAnalysisEvent $event): void;
    }

    interface AfterFunctionCallAnalysisInterface
    {
        public static function afterFunctionCallAnalysis(Event\AfterFunctionCallAnalysisEvent $event): void;
    }

    interface AfterFunctionLikeAnalysisInterface
    {
        public static function afterStatementAnalysis(Event\AfterFunctionLikeAnalysisEvent $event): ?bool;
    }

    interface AfterMethodCallAnalysisInterface
    {
        public static function afterMethodCallAnalysis(Event\AfterMethodCallAnalysisEvent $event): void;
    }

    interface AfterStatementAnalysisInterface
    {
        public static function afterStatementAnalysis(Event\AfterStatementAnalysisEvent $event): ?bool;
    }

    interface BeforeAddIssueInterface
    {
        public static function beforeAddIssue(Event\BeforeAddIssueEvent $event): ?bool;
    }

    interface BeforeExpressionAnalysisInterface
    {
        public static function beforeExpressionAnalysis(Event\BeforeExpressionAnalysisEvent $event): ?bool;
    }

    interface BeforeFileAnalysisInterface
    {
        public static function beforeAnalyzeFile(Event\BeforeFileAnalysisEvent $event): void;
    }

    interface BeforeStatementAnalysisInterface
    {
        public static function beforeStatementAnalysis(Event\BeforeStatementAnalysisEvent $event): ?bool;
    }

    interface DynamicFunctionStorageProviderInterface extends FunctionProvider
    {
        public static function getFunctionStorage(Event\DynamicFunctionStorageProviderEvent $event): ?DynamicFunctionStorage;
    }

    interface FunctionExistenceProviderInterface extends FunctionProvider
    {
        public static function doesFunctionExist(Event\FunctionExistenceProviderEvent $event): ?bool;
    }

    interface FunctionParamsProviderInterface extends FunctionProvider
    {
        /** @return ?array<int, FunctionLikeParameter> */
        public static function getFunctionParams(Event\FunctionParamsProviderEvent $event): ?array;
    }

    interface FunctionReturnTypeProviderInterface extends FunctionProvider
    {
        public static function getFunctionReturnType(Event\FunctionReturnTypeProviderEvent $event): ?Union;
    }

    interface MethodExistenceProviderInterface extends ClassProvider
    {
        public static function doesMethodExist(Event\MethodExistenceProviderEvent $event): ?bool;
    }

    interface MethodParamsProviderInterface extends ClassProvider
    {
        /** @return ?array<int, FunctionLikeParameter> */
        public static function getMethodParams(Event\MethodParamsProviderEvent $event): ?array;
    }

    interface MethodReturnTypeProviderInterface extends ClassProvider
    {
        public static function getMethodReturnType(Event\MethodReturnTypeProviderEvent $event): ?Union;
    }

    interface MethodVisibilityProviderInterface extends ClassProvider
    {
        public static function isMethodVisible(Event\MethodVisibilityProviderEvent $event): ?bool;
    }

    interface PropertyExistenceProviderInterface extends ClassProvider
    {
        public static function doesPropertyExist(Event\PropertyExistenceProviderEvent $event): ?bool;
    }

    interface PropertyTypeProviderInterface extends ClassProvider
    {
        public static function getPropertyType(Event\PropertyTypeProviderEvent $event): ?Union;
    }

    interface PropertyVisibilityProviderInterface extends ClassProvider
    {
        public static function isPropertyVisible(Event\PropertyVisibilityProviderEvent $event): ?bool;
    }
}
