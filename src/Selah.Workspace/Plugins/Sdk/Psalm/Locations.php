<?php

declare(strict_types=1);

namespace Psalm {
    use PhpParser\Node;
    use Selah\Worker\{Partial, Session};

    /** @property-read int $raw_line_number */
    class CodeLocation
    {
        use Partial;

        public string $file_path;
        public string $file_name;
        public int $raw_file_start;
        /** The last byte, and not the one after it. */
        public int $raw_file_end;

        public function __construct(
            FileSource $file_source,
            Node $stmt,
            public ?self $previous_location = null,
            bool $single_line = false,
            ?int $regex_type = null,
            ?string $selected_text = null,
            ?int $comment_line = null,
        ) {
            [$this->file_path, $this->file_name] = [$file_source->getFilePath(), $file_source->getFileName()];
            [$this->raw_file_start, $this->raw_file_end] = [$stmt->getStartFilePos(), $stmt->getEndFilePos()];
            if ($single_line) {
                $this->raw_file_end = min($this->raw_file_end, $this->raw_file_start + strcspn($this->text(), "\n", $this->raw_file_start) - 1);
            }
        }

        public function __get(string $name): int
        {
            return $name === 'raw_line_number' ? $this->getLineNumber() : throw new \Selah\Worker\Unserved(self::class . "::\$$name");
        }

        public function getLineNumber(): int
        {
            return $this->lineAt($this->raw_file_start);
        }
        public function getEndLineNumber(): int
        {
            return $this->lineAt($this->raw_file_end);
        }
        public function getColumn(): int
        {
            return $this->raw_file_start - $this->lineStart($this->raw_file_start) + 1;
        }
        public function getEndColumn(): int
        {
            return $this->raw_file_end - $this->lineStart($this->raw_file_end) + 2;
        }
        public function getSelectedText(): string
        {
            return $this->textIn($this->getSelectionBounds());
        }
        public function getSnippet(): string
        {
            return $this->textIn($this->getSnippetBounds());
        }
        public function getHash(): string
        {
            return "$this->file_name $this->raw_file_start $this->raw_file_end";
        }
        public function getShortSummary(): string
        {
            return "$this->file_name:{$this->getLineNumber()}:{$this->getColumn()}";
        }

        /** @return array{int, int} */
        public function getSelectionBounds(): array
        {
            return [$this->raw_file_start, $this->raw_file_end + 1];
        }

        /** @return array{int, int} */
        public function getSnippetBounds(): array
        {
            $end = $this->raw_file_end + 1;
            return [$this->lineStart($this->raw_file_start), $end + strcspn(substr($this->text(), $end), "\n")];
        }

        /** @param array{int, int} $bounds */
        private function textIn(array $bounds): string
        {
            return substr($this->text(), $bounds[0], $bounds[1] - $bounds[0]);
        }

        private function text(): string
        {
            return Session::textOf($this->file_path);
        }
        private function lineAt(int $offset): int
        {
            return substr_count(substr($this->text(), 0, $offset), "\n") + 1;
        }
        private function lineStart(int $offset): int
        {
            return (int) strrpos("\n" . substr($this->text(), 0, $offset), "\n");
        }
    }

    final class FileManipulation
    {
        public function __construct(
            public int $start,
            public int $end,
            public string $insertion_text,
            public bool $preserve_indentation = false,
            public bool $remove_trailing_newline = false,
        ) {
        }

        public function getKey(): string
        {
            return "$this->start:$this->end:$this->insertion_text";
        }

        /** The same edit with its two options worked in. */
        public function settledIn(string $text): self
        {
            $margin = substr((string) strrchr("\n" . substr($text, 0, $this->start), "\n"), 1);
            $opensLine = trim($margin) === '';
            $inserted = $this->insertion_text . ($this->preserve_indentation && $opensLine ? $margin : '');
            return $this->remove_trailing_newline && $opensLine && substr($text, $this->end, 1) === "\n"
                ? new self($this->start - strlen($margin), $this->end + 1, $inserted)
                : new self($this->start, $this->end, $inserted);
        }

        public function transform(string $existing_contents): string
        {
            $edit = $this->settledIn($existing_contents);
            return substr_replace($existing_contents, $edit->insertion_text, $edit->start, $edit->end - $edit->start);
        }
    }
}

namespace Psalm\CodeLocation {
    use Psalm\{CodeLocation, FileSource};

    class Raw extends CodeLocation
    {
        public function __construct(string $file_contents, string $file_path, string $file_name, int $file_start, int $file_end)
        {
            [$this->file_path, $this->file_name, $this->raw_file_start, $this->raw_file_end] = [$file_path, $file_name, $file_start, $file_end];
            $this->previous_location = null;
        }
    }

    final class DocblockTypeLocation extends Raw
    {
        public function __construct(FileSource $file_source, int $file_start, int $file_end, ?int $line_number = null)
        {
            parent::__construct('', $file_source->getFilePath(), $file_source->getFileName(), $file_start, $file_end);
        }
    }
}
