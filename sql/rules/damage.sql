-- Text that was saved or read in the wrong encoding. It is stored where there is nothing better, and
-- never replaces sound text. The program marks the rows that are worth a look as "is_suspect".

-- A replacement character, or UTF-8 read as Windows-1252, Latin-1 or Mac Roman: a first byte that
-- shows as a capital, and a second that shows as a sign.
create function accession.damage_pattern() returns text
language sql immutable as $$
    select '\ufffd|[ÂÃ][\u0080-\u00bf€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ]'
           '|[ÄÅÐÑ][\u0080-\u009f\u00a1-\u00aa\u00ac-\u00ba\u00bc-\u00bf€‚ƒ†‡ˆ‰˜™Ÿ]'
           '|â€|ï¿½|√[§∂ºüÑñú©®†°≠≥•¶∏±]'
$$;

create function accession.is_damaged(value text) returns boolean
language sql immutable as $$
    select coalesce(value ~ accession.damage_pattern(), false)
$$;

-- Text less its case, its punctuation and whatever an encoding can damage. Text in another script
-- would have nothing left, and only loses its case.
create function accession.skeleton(value text) returns text
language sql immutable as $$
    select case when accession.is_ascii(value) or value ~ '[A-Za-z]'
                then btrim(regexp_replace(regexp_replace(lower(value collate "C"), '[^\x01-\x3e\x40-\x7f]', '', 'g'),
                                          '[^a-z0-9]+', ' ', 'g'))
                else accession.fold(value) end
$$;

-- Whether new text would put damage in the place of sound text. A question mark is damage only where
-- it stands for a letter that the old text has.
create function accession.spoils(new text, old text) returns boolean
language sql immutable as $$
    select coalesce(old <> '' and not accession.is_damaged(old) and (
        accession.is_damaged(new)
        or (strpos(new, '?') > 0 and octet_length(new) - length(new) < octet_length(old) - length(old)
            and accession.skeleton(new) = accession.skeleton(old))), false)
$$;

-- For all the rows of a file, so that it is said of every drop.
create procedure accession.warn_of_damage(name text)
language plpgsql as $$
declare
    said text;
begin
    execute accession.expand($sql$
        select format(accession._('Text is damaged, as in "%s"%s. The file was saved or read in the wrong encoding; '
                                  'sound text in the archive was kept.'),
                      substring(text from '(\w{0,20}(?:(?:' || accession.damage_pattern() || ')\w{0,20})+)'),
                      accession.on_line(line))
        from (select row_no, line, s::text as text from @staged s where is_suspect
              union all
              select first_row, (select line from @staged where row_no = first_row), w.name from staged_words w
              where accession.is_damaged(w.name)) cell
        where accession.is_damaged(text) order by row_no limit 1
    $sql$, name) into said;
    call accession.warn(said);

    execute accession.expand($sql$
        select format(accession._('An id%s has become a number such as 1.2E+17, which has lost digits and links nobody. '
                                  'Format its column as text.'), accession.on_line(line))
        from @staged where row_no = (select min(first_row) from staged_words where type = 'LOST')
    $sql$, name) into said;
    call accession.warn(said);
end $$;

-- Gives a row whose key is damaged the one stored key that it can have been. True if there was one.
create function accession.mend_damaged_keys(name text) returns boolean
language plpgsql as $$
declare
    mended bigint;
begin
    if name not in (select relation from accession.merged_fields where field = 'source_ref') then
        return false;
    end if;
    execute accession.expand($sql$
        with suspect as materialized (
            select row_no, key, accession.skeleton(key) as skeleton from @staged s
            where is_suspect and (accession.is_damaged(key) or strpos(key, '?') > 0)
              and accession.former_id('@relation', key) is null
        ), sound as (
            select s.row_no, min(b.key) as key
            from suspect s join @bases b on accession.skeleton(b.key) = s.skeleton
            where b.is_current and not accession.is_ascii(b.key) and accession.spoils(s.key, b.key)
              and exists (select from suspect)
            group by s.row_no having count(*) = 1)
        update @staged s set key = sound.key from sound where sound.row_no = s.row_no
    $sql$, name);
    get diagnostics mended = row_count;
    if mended > 0 then
        call accession.note_repair(format(accession._('The damaged key of %s was taken for the stored one.'),
                                          accession.amount(mended, 'row')));
    end if;
    return mended > 0;
end $$;

-- The staged keys of an object, less those whose name or value would spoil the stored one.
create function accession.sound_keys(staged jsonb, stored jsonb) returns jsonb
language sql immutable strict as $$
    select jsonb_object_agg(key, value) from jsonb_each(staged)
    where not accession.spoils(value #>> '{}', stored ->> key) and (stored ? key or not accession.is_damaged(key))
$$;

-- Whether a staged list of words would spoil a base's.
create function accession.spoils_words(staged integer[], stored integer[]) returns boolean
language sql stable as $$
    select accession.spoils(string_agg(concat(name, ' ', ref), ' ' order by array_position(staged, id)),
                            (select string_agg(concat(name, ' ', ref), ' ' order by array_position(stored, id))
                             from accession.words where id = any (stored)))
           or coalesce(bool_or(type = 'LOST') and stored <> '{}', false)
    from staged_words where id = any (staged)
$$;

-- Makes the cells of stored records absent that would spoil what was last imported. A date goes as a
-- whole, and so does a list.
create procedure accession.spare_sound_text(of_relation text)
language plpgsql as $$
declare
    has_suspects boolean;
    spared bigint;
begin
    execute accession.expand('select exists (select from @staged where is_suspect and id is not null)', of_relation)
    into has_suspects;
    if not has_suspects then
        return;
    end if;

    execute accession.expand((
        select format('update @staged s set (%s) = row(%s) from @bases b
                       where s.is_suspect and b.id = s.id and b.is_current and row(%s) is distinct from row(%2$s)',
                      string_agg(name, ', '), string_agg(value, ', '), string_agg('s.' || name, ', '))
        from (select quote_ident(name) as name, case type
                  when 'keys' then format('accession.sound_keys(s.%1$I, b.%1$I)', name)
                  else format('case when not accession.spoils(s.%1$I, b.%1$I) then s.%2$I end',
                              case type when 'date' then field || '_text' else name end, name) end as value
              from (select name, field, type from accession.merged_columns
                    where relation = of_relation and (sql_type in ('text', 'jsonb') or type = 'date')
                    union all
                    select field || '_doubt', field, type from accession.merged_fields
                    where relation = of_relation and type = 'date') c
              union all
              select quote_ident(list), format(case holds
                  when 'words' then 'case when not accession.spoils_words(s.%1$I, b.%1$I) then s.%1$I end'
                  else 'case when not accession.spoils(s.%1$I::text, nullif(b.%1$I, ''{}'')::text) then s.%1$I end' end, list)
              from accession.merged_lists where relation = of_relation) cell
        having count(*) > 0), of_relation);
    get diagnostics spared = row_count;
    if spared > 0 then
        call accession.warn(format(accession._('Damaged cells were left out of %s. Mend the file, since any edit in those '
                                               'cells is left out too.'), accession.amount(spared, 'row')));
    end if;
end $$;
