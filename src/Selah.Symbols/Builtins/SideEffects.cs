namespace Selah.Symbols;

/// <summary>The built-in functions that touch the world: I/O, time, randomness, settings, output, or an object's state.</summary>
public static class SideEffects
{
    private static readonly string[] Prefixes = Words(
        """
        apache_ apcu_ bz cli_ curl_ dba_ debug_ dns_ enchant_ error_ fastcgi_ ftp_ gc_ gearman_ gnupg_ gz header http_response_ image
        imap_ ini_ ldap_ libxml_ mailparse_ mcrypt_ memcache_ msg_ mysqli_ ob_ odbc_ opcache_ openssl_ output_ pcntl_ pcov\ pg_ posix_
        proc_ pspell_ random_ readline register_ restore_ rrd sem_ session_ set_ shm snmp socket_ spl_autoload ssh2_ stream_ tidy_
        xdebug_ xml_ xmlrpc_server_ xmlwriter_ zip_
        """
    );

    private static readonly HashSet<string> PureDespitePrefix =
    [
        .. Words(
            """
            gzcompress gzdecode gzdeflate gzencode gzinflate gzuncompress bzcompress bzdecompress image_type_to_extension
            image_type_to_mime_type imagesx imagesy openssl_decrypt openssl_digest openssl_cipher_iv_length posix_strerror
            socket_strerror curl_strerror xml_error_string
            """
        ),
    ];

    private static readonly HashSet<string> Names =
    [
        .. Words(
            """
            assert assert_options bcscale bind_textdomain_codeset bindtextdomain call_user_func call_user_func_array chdir checkdnsrr chgrp
            chmod chown chroot class_alias clearstatcache closedir closelog connection_aborted connection_status copy date_add
            date_date_set date_default_timezone_set date_isodate_set date_modify date_sub date_time_set date_timestamp_set
            date_timezone_set define deflate_add dir disk_free_space disk_total_space dl exec extract fclose fdatasync feof
            fflush fgetc fgetcsv fgets file file_exists file_get_contents file_put_contents fileatime filectime filemtime
            fileperms filesize finfo_close finfo_file flock flush fopen forward_static_call forward_static_call_array fpassthru
            fprintf fputcsv fputs fread fscanf fseek fsockopen fstat fsync ftell ftruncate fwrite get_headers getcwd getenv
            gethostbyaddr gethostbyname gethostbynamel getmxrr gettimeofday glob gmp_random_bits gmp_random_range gmp_random_seed hash_file
            hash_update hash_update_file hash_update_stream highlight_file highlight_string hrtime ignore_user_abort inflate_add
            is_dir is_executable is_file is_link is_readable is_writable is_writeable iterator_apply iterator_count
            iterator_to_array json_last_error json_last_error_msg lcg_value lchgrp lchown link locale_set_default lstat mail
            mb_detect_order mb_http_output mb_internal_encoding mb_language mb_regex_encoding mb_send_mail
            mb_substitute_character md5_file memory_get_peak_usage memory_get_usage memory_reset_peak_usage microtime mkdir
            move_uploaded_file mt_rand mt_srand opendir openlog parse_ini_file passthru pclose pfsockopen phpcredits phpinfo
            popen preg_last_error preg_last_error_msg print_r printf putenv rand readdir readfile readlink rename rewind
            rewinddir rmdir scandir setcookie setlocale setrawcookie settype sha1_file shell_exec shuffle simplexml_load_file
            sleep sodium_memzero srand stat str_shuffle strtok symlink syslog system tempnam textdomain time time_nanosleep
            time_sleep_until tmpfile touch trigger_error umask uniqid unlink unregister_tick_function unserialize user_error
            usleep uuid_create var_dump var_export vfprintf vprintf yaml_emit_file yaml_parse_file yaml_parse_url
            """
        ),
    ];

    private static readonly string[] SlightPrefixes = Words("curl_ dns_ gz openssl_ pcntl_ posix_ shm socket_ stream_");

    private static readonly HashSet<string> SlightNames =
    [
        .. Words(
            """
            checkdnsrr deflate_add dir extract feof file fileatime filectime filemtime fileperms filesize fstat ftell gethostbyaddr
            gethostbyname hash_file hrtime inflate_add ini_get interface_exists is_executable is_link is_writable is_writeable iterator_count
            lstat md5_file preg_last_error_msg proc_get_status readlink serialize sha1_file shuffle simplexml_load_file stat str_shuffle strtok trait_exists
            """
        ),
    ];

    /// <summary>It mostly reads the world or works on a handle, and code that is declared pure often calls it.</summary>
    public static bool IsSlight(string function) =>
        SlightNames.Contains(function) || Array.Exists(SlightPrefixes, prefix => function.StartsWith(prefix, StringComparison.Ordinal));

    internal static bool Has(string function) =>
        Names.Contains(function)
        || (Array.Exists(Prefixes, prefix => function.StartsWith(prefix, StringComparison.Ordinal)) && !PureDespitePrefix.Contains(function));

    private static string[] Words(string list) => list.Split([' ', '\n', '\r'], StringSplitOptions.RemoveEmptyEntries);
}
