<?xml version="1.0"?>
<ruleset name="Selah">
    <file>../src/Selah.Workspace/Plugins/Sdk/Host</file>
    <file>../src/Selah.Workspace/Plugins/Sdk/Psalm</file>
    <file>../packaging/composer/Launcher.php</file>
    <rule ref="PSR12">
        <!-- The SDK is evaluated as a whole and never autoloaded, so a file holds a family of classes. -->
        <exclude name="PSR1.Classes.ClassDeclaration.MultipleClasses"/>
    </rule>
    <rule ref="Generic.Files.LineLength">
        <properties>
            <property name="lineLimit" value="150"/>
            <property name="absoluteLineLimit" value="150"/>
        </properties>
    </rule>
</ruleset>
