-- Says what a database holds before anything is written: version, encoding, whether it is an
-- archive already, and which of the public names are taken.
select current_setting('server_version_num')::integer >= 150000,
       current_setting('server_version'),
       current_setting('server_encoding'),
       exists (select from pg_collation where collname = 'und-x-icu'),
       exists (select from pg_tables where schemaname = 'accession' and tablename = 'migrations'),
       (select string_agg(relname, ', ' order by relname)
        from pg_class
        where relnamespace = to_regnamespace('public')
          and relname in ('tags', 'persons', 'person_name_aliases', 'person_relationships',
                          'documents', 'document_receivers', 'document_co_senders', 'document_tags',
                          'document_scans', 'transcription_blocks', 'transcription_block_mentioned_persons',
                          'journeys', 'journey_items', 'audit_log'))
