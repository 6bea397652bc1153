-- Within a transaction: drops an archive's schema, so that a dump can take its place. It refuses if the
-- database holds anything. The lock is that of src/db/schema.c.
do $$
declare
    ours regclass[] := array(select ('public.' || name)::regclass from accession.public_tables() name) || '{public.audit_log}';
    relation regclass;
    has_rows boolean;
begin
    perform pg_advisory_xact_lock(7017561928407214447);
    execute format('lock table %s', array_to_string(ours, ', '));
    for relation in
        select c.oid from pg_class c join pg_namespace n on n.oid = relnamespace
        where relkind in ('r', 'p', 'v', 'm', 'f') and nspname !~ '^pg_' and nspname not in ('information_schema', 'accession')
          and not exists (select from pg_depend where (classid, objid, deptype) = ('pg_class'::regclass, c.oid, 'e'))
        union all select 'accession.imports'::regclass
    loop
        has_rows := true;
        if relation = any (ours || 'accession.imports'::regclass) then
            execute format('select exists (select from %s)', relation) into has_rows;
        end if;
        if has_rows then
            raise '%', format(accession._('the database is not empty: it has %s'), relation)
                using hint = accession._('Nothing was changed. Restore into a new archive folder and database.');
        end if;
    end loop;

    execute format('drop table %s cascade', array_to_string(ours, ', '));
    drop function public.delete_document, public.delete_documents;
    drop schema accession cascade;
    drop type public.date_precision;
end $$;
