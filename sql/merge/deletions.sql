-- Journals a deletion with all that foreign keys and functions do on their own: a snapshot of what
-- may be touched before it, and the differences after it.

-- Locks and remembers the rows "t" of a table that meet a condition, and all that refers to them,
-- however deep. Returns the tables on the way whose rows could not be put back.
create function accession.snapshot_rows(relation regclass, condition text, chosen anyarray, depth integer, may_go boolean)
returns regclass[]
language plpgsql as $$
declare
    f record := accession.row_parts(relation);
    seen bigint;
    link record;
    unseen regclass[] := '{}';
begin
    execute format(
        'insert into rows_before_delete (depth, relation, key, image)
         select $2, $3, %s, %s from %s t where %s for update of t',
        coalesce(f.key_of_t, 'to_jsonb(array[t.tableoid::text, t.ctid::text])'), f.image_of_t, relation, condition)
    using chosen, depth, relation;
    get diagnostics seen = row_count;
    if seen = 0 or not may_go then
        return unseen;
    end if;

    for link in select * from accession.foreign_keys_to(relation) where on_delete not in ('a', 'r') loop
        -- A row without a key can be inserted again, but not found again once it has changed.
        if not link.is_accessible or depth = 8 or (not link.has_primary_key and link.on_delete <> 'c') then
            unseen := unseen || link.referrer;
        else
            unseen := unseen || accession.snapshot_rows(
                link.referrer,
                format('(%s) in (select %s from (select * from %s t where %s) p)',
                       link.own_columns, link.target_columns, relation, condition),
                chosen, depth + 1,
                -- delete_documents() removes journey items that their foreign key would keep.
                may_go => link.on_delete = 'c' or link.referrer = 'journey_items'::regclass);
        end if;
    end loop;
    return unseen;
end $$;

-- The deepest rows come first, so that undo restores what they refer to before them.
create procedure accession.journal_snapshots()
language plpgsql as $$
declare
    name regclass;
    f record;
begin
    foreach name in array array(select relation from rows_before_delete
                                group by 1 order by max(depth) desc, relation::text) loop
        f := accession.row_parts(name);
        if f.matches is null then
            insert into accession.changes (import_id, step, relation, key, before)
            select (select accession.current_import()), (select accession.next_step()), name::text, '{}', image
            from (select distinct key, image from rows_before_delete where relation = name) gone;
            continue;
        end if;
        execute format(
            'insert into accession.changes (import_id, step, relation, key, before, after)
             select distinct $1, case when now.image is null then $2 else $3 end, w.relation::text, w.key,
                    coalesce(accession.differing(w.image, now.image), w.image), accession.differing(now.image, w.image)
             from rows_before_delete w
             cross join %s
             left join lateral (select %s as image from %s t where %s) now on true
             where w.relation = $4 and w.image is distinct from now.image',
            accession.key_row(name, 'w.key'), f.image_of_t, name, f.matches)
        using accession.current_import(), accession.next_step(), accession.next_step(), name;
    end loop;
end $$;

-- Deletes the rows "t" that meet a condition, whose $1 is "chosen", so that it can be undone; by
-- "statement" if one is given. Returns the other programs' tables that have lost or changed rows by
-- it for good.
create function accession.delete_journaled(relation regclass, condition text, chosen anyarray, statement text default null)
returns regclass[]
language plpgsql as $$
declare
    unseen regclass[];
    counts bigint[];
    lost regclass;
begin
    call accession.open_work_tables('rows_before_delete');
    unseen := accession.snapshot_rows(relation, condition, chosen, depth => 0, may_go => true);
    counts := accession.write_counts(unseen);
    execute coalesce(statement, format('delete from %s t where %s', relation, condition)) using chosen;

    unseen := array(select accession.written_since(unseen, counts));
    call accession.journal_snapshots();
    foreach lost in array unseen loop
        call accession.journal_lost_rows(lost);
    end loop;
    return unseen;
end $$;

-- Deletes rows that are given as for write_rows(). Returns the keys of those that were there.
create function accession.delete_rows(relation regclass, rows jsonb[]) returns setof jsonb
language plpgsql as $$
declare
    f record := accession.row_parts(relation);
    condition text := format('exists (select from unnest($1) e (data), %s where %s)',
                             accession.key_row(relation, 'e.data'), f.matches);
begin
    -- Nothing of ours refers to a link.
    if not exists (select from accession.foreign_keys_to(relation)) then
        return query select accession.write_rows(relation, 'delete', rows);
    elsif rows <> '{}' then
        return query execute format('select %s from %s t where %s', f.key_of_t, relation, condition) using rows;
        perform accession.delete_journaled(relation, condition, rows);
    end if;
end $$;
