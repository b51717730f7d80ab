<?php

use Selah\Plugin\{Call, Registry, Report};

return static function (Registry $plugin): void {
    $plugin->declareIssue('WeakHash');
    $plugin->onCall('hash', static function (Call $call, Report $report): void {
        $algorithm = $call->argument(0, 'algo');
        if (in_array($algorithm?->string, ['md5', 'sha1'], true)) {
            $report->issue('WeakHash', "{$algorithm?->string} has known collisions; use sha256", $algorithm);
        }
    });
};
