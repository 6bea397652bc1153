-- Turns one statement, written for any relation, into that for a given one, by fields.sql.
--
-- In a template, @relation, @staged, @bases, @owner and @joins stand for the relation's own.
-- [[SET: BODY]] repeats BODY for each member of a set, and [[SET,: BODY]] puts commas between.
-- The sets are columns, fields, lists, notes and counter. Within BODY, @PART is a part of the
-- member, as the functions below give them; a member that lacks such a part is passed over.
--
-- The parts take the staged row to be "s", its base "b", the record "r" and the new base "v".

-- Whether two days are the two readings of a text such as "03/04/1921".
create function accession.is_turned_round(written text, a date, b date) returns boolean
language sql immutable as $$
    select case when a <> b then coalesce(
        written ~ '(^|[^0-9-])[0-9]{1,2}[/.-] ?[0-9]{1,2}[/.-]'
        and (extract(year from a), extract(month from a), extract(day from a))
          = (extract(year from b), extract(day from b), extract(month from b)), false) else false end
$$;

create function accession.column_parts(of_relation text)
returns table (
    mask integer, field text, type text, name text,
    "column" text,
    is_given text,  -- whether the staged row says anything of its field
    theirs text,    -- what it says
    base text,      -- what was last imported
    compared text,  -- the same, with persons as they are now
    next text,      -- the value for the new base
    written text,   -- the record's value once its field is taken
    restored text,  -- and once that is undone
    before text,    -- the same two for reports, which show only the keys that were taken
    after text,
    staged_again text)  -- what a staged row must say to turn the base "b" into "v"
language sql stable as $$
    select 1 << c.bit, c.field, c.type, c.name, quoted, is_given, theirs, base,
           case c.type when 'person'
               then format('case when b.%1$s = r.%1$s then b.%1$s else accession.living_person(b.%1$s) end', quoted)
               else base end,
           concat('case when ', is_given, ' then ', theirs, ' when s.id is null then ' || c.when_new,
                  ' else ', base, ' end'),
           case c.type when 'keys' then format('accession.set_keys(r.%1$s, %2$s, v.%1$s)', quoted, was)
                       else 'v.' || quoted end,
           case c.type when 'keys' then format('accession.set_keys(r.%1$s, %2$s, %2$s)', quoted, was)
                       else before end,
           before,
           case c.type when 'keys' then format('accession.set_keys(''{}'', %2$s, v.%1$s)', quoted, was)
                       else 'v.' || quoted end,
           case c.sql_type
               when 'text' then format('coalesce(v.%s, '''')', quoted)
               when 'uuid' then format('coalesce(v.%s, accession.no_id())', quoted)
               when 'jsonb' then format(
                   '(select coalesce(jsonb_object_agg(key, null), ''{}'') from jsonb_each(b.%1$s)) || v.%1$s',
                                        quoted)
               else 'v.' || quoted end
    from accession.merged_columns c,
         lateral (select quote_ident(c.name) as quoted, format('v.was -> %L', c.name) as was) names,
         lateral (select case c.sql_type
                      when 'text' then format('nullif(s.%s, '''')', quoted)
                      when 'uuid' then format('nullif(s.%s, accession.no_id())', quoted)
                      when 'jsonb' then format('jsonb_strip_nulls(coalesce(b.%1$s, ''{}'') || s.%1$s)', quoted)
                      else 's.' || quoted end as said) file,
         lateral (select
             -- "03/04/1921" stays as it was first read, whether a later file leaves its order open,
             -- which gives it no precision, or proves the other one. Nor is a better reading of the same
             -- text a change of the file that could clash with an edit; its doubt is '' if other cells gave it.
             case c.type when 'date'
                 then format('(s.%3$I <> coalesce(b.%3$I, '''')
                               or (s.%2$I is not null and not accession.is_turned_round(s.%3$I, s.%1$I, b.%1$I)
                                   and (s.%4$I is not distinct from '''' or b.%3$I is null
                                        or (r.%1$I, r.%5$I) is not distinct from (b.%1$I, b.%5$I))))',
                             (accession.date_columns(c.field))[1], c.field || '_precision', c.field || '_text',
                             c.field || '_doubt', c.field || '_end')
                 else format('s.%s is not null', quoted) end as is_given,
             coalesce('coalesce(' || said || ', ' || c.blank || ')', said) as theirs,
             coalesce('coalesce(b.' || quoted || ', ' || c.blank || ')', 'b.' || quoted) as base) sides,
         lateral (select case c.type
             when 'keys' then was
             when 'person' then format('case when v.was ? %1$L then (v.was ->> %1$L)::uuid else %2$s end', c.name, base)
             else base end as before) earlier
    where c.relation = of_relation
    order by c.bit, c.nth
$$;

create function accession.field_parts(of_relation text)
returns table (
    mask integer, field text,
    is_changed text,   -- whether the file's value differs from the base's
    is_taken text,     -- for a changed field: whether the record still has the base's value,
    is_conflict text,  -- or has neither that nor the file's
    was text,          -- what undo must know of the record's value, where the base does not say it
    changes text,      -- a query for (field, theirs, base, is_conflict), once "v" is written
    doubt text,        -- of a date: the staged column that says why it is unread,
    written_as text)   -- and that of its text
language sql stable as $$
    select mask, field, is_changed, is_taken,
           case type when 'keys' then format('exists (select from %s where is_conflict)', key_changes)
                     else format('%1$s is distinct from %2$s and %1$s is distinct from %3$s', ours, compared, theirs) end,
           case type when 'keys' then format('case when %s and %s then jsonb_build_object(%L, %s) end',
                                             is_changed, is_taken, field, keys_taken)
                     when 'person' then format('case when %s and %s and r.%3$I is distinct from b.%3$I
                                                then jsonb_build_object(%3$L, r.%3$I) end', is_changed, is_taken, field) end,
           case type when 'keys' then format(
                    'select name, jsonb_build_object(name, theirs), jsonb_build_object(name, base), is_conflict
                     from accession.key_changes(v.%1$I, b.%1$I, r.%1$I), concat(%1$L, ''.'', key) name', field)
                else format('select %L, jsonb_build_object(%s), jsonb_build_object(%s), v.conflicts & %s <> 0
                             where v.changed & %4$s <> 0', field, new_pairs, base_pairs, mask) end,
           case type when 'date' then quote_ident(field || '_doubt') end,
           case type when 'date' then quote_ident(field || '_text') end
    from (select mask, field, type, is_given,
                 format('(%s)', string_agg(theirs, ', ')) as theirs,
                 format('(%s)', string_agg(compared, ', ')) as compared,
                 format('(%s)', string_agg('r.' || "column", ', ')) as ours,
                 string_agg(format('%L, v.%s', name, "column"), ', ') as new_pairs,
                 string_agg(format('%L, %s', name, base), ', ') as base_pairs
          from accession.column_parts(of_relation) group by 1, 2, 3, 4) f,
         lateral (select format('(%s and %s is distinct from %s)', is_given, theirs, compared) as is_changed,
                         format('accession.keys_taken(%s, %s, %s)', theirs, compared, ours) as keys_taken,
                         format('accession.key_changes(%s, %s, %s)', theirs, compared, ours) as key_changes) tests,
         lateral (select case type when 'keys' then keys_taken || ' is not null'
                                   else format('%s is not distinct from %s', ours, compared) end as is_taken) verdict
    order by mask
$$;

-- The members of a set, each as an object of its parts.
create function accession.members(of_set text, of_relation text) returns jsonb[]
language plpgsql stable set plan_cache_mode = force_generic_plan as $$
begin
    case of_set
    when 'columns' then
        return array(select to_jsonb(c) from accession.column_parts(of_relation) c);
    when 'fields' then
        return array(select to_jsonb(f) from accession.field_parts(of_relation) f);
    when 'lists' then
        -- "skipped" entries are no links. The order of the entries is no change.
        return array(select jsonb_build_object('list', list, 'skipped', (first_field is not null)::integer,
                     'is_changed', format(
                         'not (s.%1$I @> coalesce(b.%1$I, ''{}'') and s.%1$I <@ coalesce(b.%1$I, ''{}''))', list))
                     from accession.merged_lists where relation = of_relation);
    when 'notes' then
        return array(select jsonb_build_object('column', unnest(notes))
                     from accession.merged_relations where relation = of_relation);
    when 'counter' then
        return array(select jsonb_build_object('column', counter)
                     from accession.merged_relations where relation = of_relation);
    end case;
end $$;

-- Text with each @PART replaced; null if one of them is null.
create function accession.fill_in(body text, parts jsonb) returns text
language plpgsql immutable as $$
declare
    pieces text[] := string_to_array(body, '@');
    name text;
begin
    body := pieces[1];
    for i in 2 .. cardinality(pieces) loop
        name := left(pieces[i], length(pieces[i]) - length(ltrim(pieces[i], 'abcdefghijklmnopqrstuvwxyz_')));
        body := body || case when parts ? name then (parts ->> name) || substr(pieces[i], length(name) + 1)
                             else '@' || pieces[i] end;
    end loop;
    return body;
end $$;

-- Of columns and fields, only those in the mask "only_fields" are repeated.
create function accession.expand(template text, of_relation text, only_fields integer default -1) returns text
language plpgsql stable as $$
declare
    pieces text[] := string_to_array(template, '[[');
    sets jsonb := '{}';
    heading text;
    body text;
    set_name text;
    member jsonb;
    repeated text[];
begin
    for i in 2 .. cardinality(pieces) loop
        heading := split_part(pieces[i], ':', 1);
        body := substr(split_part(pieces[i], ']]', 1), length(heading) + 2);
        set_name := rtrim(heading, ',');
        if not sets ? set_name then
            sets := sets || jsonb_build_object(set_name, accession.members(set_name, of_relation));
        end if;

        repeated := '{}';
        for n in 0 .. jsonb_array_length(sets -> set_name) - 1 loop
            member := sets -> set_name -> n;
            if coalesce((member ->> 'mask')::integer, -1) & only_fields <> 0 then
                repeated := repeated || accession.fill_in(body, member);
            end if;
        end loop;
        pieces[i] := array_to_string(repeated, substr(heading, length(set_name) + 1))
                     || substr(pieces[i], strpos(pieces[i], ']]') + 2);
    end loop;

    return accession.fill_in(array_to_string(pieces, ''), jsonb_build_object(
        'relation', of_relation, 'staged', 'staged_' || of_relation, 'bases', 'accession.base_' || of_relation)
        || coalesce((select jsonb_build_object('owner', owner_column, 'joins', joins)
                     from accession.merged_relations where relation = of_relation), '{}'));
end $$;
