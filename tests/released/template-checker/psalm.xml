<?xml version="1.0"?>
<psalm errorBaseline="psalm-baseline.xml" xmlns="https://getpsalm.org/schema/config" findUnusedCode="false">
    <projectFiles>
        <directory name="src"/>
    </projectFiles>
    <fileExtensions>
        <extension name="php"/>
        <extension name="phpt" checker="plugin.php"/>
    </fileExtensions>
</psalm>
