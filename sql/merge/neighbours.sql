-- Other programs may add columns, triggers and tables of their own. This reads from the system
-- catalogue what they have added, so that imports, corrections and undo can respect it.

-- Our own tables that imports write.
create function accession.public_tables() returns setof text
language sql stable as $$
    select relation from accession.merged_relations
    union select link_table from accession.merged_lists
    union values ('person_relationships'), ('document_scans')
$$;

create function accession.is_ours(relation regclass) returns boolean
language sql stable as $$
    select relation::text in (select accession.public_tables()) or starts_with(relation::text, 'accession.')
$$;

create function accession.has_triggers(relation regclass) returns boolean
language sql stable as $$
    select exists (select from pg_trigger where tgrelid = relation and not tgisinternal)
$$;

-- A trigger can pass over a row in silence, and the import would then report what is not so.
create procedure accession.check_written(relation text, written bigint, expected bigint)
language plpgsql as $$
begin
    if written <> expected then
        raise '%', format(accession._('a trigger or rule on the table %s let only %s of %s rows through'), relation, written,
                          expected);
    end if;
end $$;

-- A table's columns that can be written. One that "is_serial" gets a value of its own in each row.
create function accession.columns_of(relation regclass) returns table (name text, is_key boolean, is_serial boolean)
language sql stable as $$
    select a.attname::text, coalesce(a.attnum = any (i.indkey), false),
           a.attidentity <> '' or (a.atthasdef and exists (
               select from pg_index u where u.indrelid = relation and u.indisunique and u.indnkeyatts = 1
                                        and u.indkey[0] = a.attnum))
    from pg_attribute a
    left join pg_index i on i.indrelid = a.attrelid and i.indisprimary
    where a.attrelid = relation and a.attnum > 0 and not a.attisdropped and a.attgenerated = ''
    order by a.attnum
$$;

-- The columns of one of our tables that the merge does not write.
create function accession.other_columns(of_table text) returns text[]
language sql stable as $$
    select array(
        select name from accession.columns_of(of_table::regclass) where not is_key and name <> 'id'
        except select name from accession.merged_columns where relation = of_table
        except select also_column from accession.merged_lists where link_table = of_table)
$$;

-- The foreign keys that point at a table. The columns of both ends are given as SQL lists, for the
-- rows "t" and "p"; a key of one column also has them by name.
create function accession.foreign_keys_to(relation regclass)
returns table (referrer regclass, own_columns text, target_columns text, column_name text, target_name text,
               on_delete "char", has_primary_key boolean, is_accessible boolean)
language sql stable as $$
    select c.conrelid::regclass, k.*, c.confdeltype,
           exists (select from pg_index where indrelid = c.conrelid and indisprimary),
           has_schema_privilege((select relnamespace from pg_class where oid = c.conrelid), 'usage')
           and has_table_privilege(c.conrelid, 'select') and has_table_privilege(c.conrelid, 'insert')
           and has_table_privilege(c.conrelid, 'update') and not row_security_active(c.conrelid)
    from pg_constraint c,
         lateral (select string_agg(format('t.%I', own.attname), ', ' order by nth),
                         string_agg(format('p.%I', target.attname), ', ' order by nth),
                         case count(*) when 1 then min(own.attname::text) end,
                         case count(*) when 1 then min(target.attname::text) end
                  from unnest(c.conkey, c.confkey) with ordinality pair (own_number, target_number, nth)
                  join pg_attribute own on (own.attrelid, own.attnum) = (c.conrelid, own_number)
                  join pg_attribute target on (target.attrelid, target.attnum) = (c.confrelid, target_number)) k
    where c.contype = 'f' and c.confrelid = relation and c.conparentid = 0
    order by c.conrelid::regclass::text, c.conname
$$;

-- How many rows of each table this connection has changed or deleted. The server's counters need no
-- right to a table, and so show what a foreign key does to one that we may not read.
create function accession.write_counts(tables regclass[]) returns bigint[]
language sql volatile as $$
    select array(
        select (select sum(pg_stat_get_xact_tuples_updated(part) + pg_stat_get_xact_tuples_deleted(part))::bigint
                from (select t union select relid from pg_partition_tree(t)) parts (part))
        from unnest(tables) t)
$$;

-- Those of the tables that were written since write_counts() gave "counts"; all, if the server does not count.
create function accession.written_since(tables regclass[], counts bigint[]) returns setof regclass
language sql volatile as $$
    select distinct t from unnest(tables, counts, accession.write_counts(tables)) c (t, before, after)
    where after <> before or not current_setting('track_counts')::boolean
$$;

-- A row that nobody has filled in: each column with its default. Left out are those whose default
-- differs from row to row, since nothing tells such a value from an edit.
create function accession.unedited_row(relation regclass) returns jsonb
language plpgsql stable as $$
declare
    image jsonb;
begin
    execute (
        select 'select jsonb ''{}''' || coalesce(string_agg(format(' || jsonb_build_object(%L, (%s)::%s)', attname,
                   coalesce(pg_get_expr(adbin, adrelid), typdefault, 'null'), format_type(atttypid, atttypmod)), ''), '')
        from pg_attribute
        join pg_type t on t.oid = atttypid
        left join pg_attrdef on (adrelid, adnum) = (attrelid, attnum)
        cross join coalesce(adbin::text, typdefaultbin::text, '') tree
        where attrelid = relation and attnum > 0 and attgenerated = '' and attidentity = ''
          and tree not like '%SQLVALUEFUNCTION%'
          and not exists (select from regexp_matches(tree, 'funcid (\d+)', 'g') called
                          join pg_proc p on p.oid = called[1]::oid where provolatile <> 'i'))
    into image;
    return image;
end $$;

-- The time stamps that a trigger may set at each update, ours and our undo's included.
create function accession.stamped_columns(relation regclass) returns text[]
language sql stable as $$
    select array(select attname::text from pg_attribute
                 where attrelid = relation and atttypid in ('timestamptz'::regtype, 'timestamp'::regtype)
                   and attnum > 0 and accession.has_triggers(relation))
$$;

-- The entries of "a" whose value differs in "b".
create function accession.differing(a jsonb, b jsonb) returns jsonb
language plpgsql immutable strict as $$
begin
    return (select coalesce(jsonb_object_agg(key, value), '{}') from jsonb_each(a) where value is distinct from b -> key);
end $$;

-- The names of the columns in which a row is not as expected; null for none. The expected values
-- are read as their columns' types, so that the time zone they were written in makes no difference.
create function accession.edited_columns(stored anyelement, expected jsonb) returns text
language plpgsql stable as $$
begin
    return (select string_agg(name, ', ') from jsonb_object_keys(accession.differing(
                to_jsonb(jsonb_populate_record(stored, expected)), to_jsonb(stored))) name);
end $$;

-- Defaults and triggers may store more, or something else, than a step has written. Its versions
-- note the difference, so that undo can tell it from a later edit.
create procedure accession.note_what_was_stored(of_relation text, this_step integer)
language plpgsql set enable_seqscan = off as $$
begin
    if accession.has_triggers(of_relation::regclass)
       or not accession.other_columns(of_relation)
              <@ array(select counter from accession.merged_relations where relation = of_relation) then
        execute accession.expand($sql$
            update @bases v set stored = accession.differing(
                to_jsonb(r.*) - $2, jsonb_build_object('id', v.id, [[columns,: '@name', v.@column]]))
            from @relation r where v.step = $1 and r.id = v.id
        $sql$, of_relation)
        using this_step, array(select attname::text from pg_attribute
                               where attrelid = of_relation::regclass and attgenerated <> '');
    end if;
end $$;
