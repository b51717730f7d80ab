<?php

use Selah\Plugin\{Copy, Registry, Template};

// A template is PHP in which {{ $value }} prints escaped text and {{{ $value }}} prints it as it is.
return static function (Registry $plugin): void {
    $plugin->onTemplate(static function (string $text): Template {
        $php = [];
        $copied = 0;
        preg_match_all('/(\{\{\{?)(.+?)\}\}\}?/s', $text, $tags, PREG_SET_ORDER | PREG_OFFSET_CAPTURE);
        foreach ($tags as [[$tag, $start], [$opening], [$expression, $offset]]) {
            $php[] = new Copy($copied, $start - $copied);
            $php[] = $opening === '{{' ? '<?php echo htmlspecialchars(' : '<?php echo (';
            $php[] = new Copy($offset, strlen($expression));
            $php[] = '); ?>';
            $copied = $start + strlen($tag);
        }
        $php[] = new Copy($copied, strlen($text) - $copied);

        preg_match('/@variablesfrom\s+([\w\\\\]+::\w+)/', $text, $source);
        return new Template(variablesFrom: $source[1] ?? null, php: $php);
    });
};
