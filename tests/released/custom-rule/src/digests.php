<?php

function signature(string $document): string
{
    $algorithm = 'md5';
    return hash($algorithm, $document);
}

function checksum(string $document): string
{
    return hash('sha256', $document);
}

function cacheKey(string $url): string
{
    /** @psalm-suppress WeakHash A collision costs only a miss. */
    return hash('sha1', $url);
}
