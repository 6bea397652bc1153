-- Carries out the work table "corrections_due". Commands, rows with an action and answers all come
-- this way; an answer names its records by id, and has no row number here.

-- Gives each row the record that its key names. A file may ask again for what is already done; a
-- command that does so is refused like any other unknown REF.
create procedure accession.resolve_targets(is_command boolean)
language plpgsql as $$
begin
    update corrections_due set id = accession.find(relation, key);

    with unknown as (delete from corrections_due where id is null returning *)
    insert into accession.rejections (row_no, line, cause)
    select row_no, line, format(accession._('no %s has the source_ref or id "%s"'), accession.noun(relation), key)
    from unknown where is_command or accession.former_id(relation, key) is null;

    with doubled as (
        delete from corrections_due c using corrections_due first
        where first.id = c.id and first.row_no < c.row_no
        returning c.*, first.line as first_line, c.fingerprint = first.fingerprint as is_copy)
    insert into accession.rejections (row_no, line, cause)
    select row_no, line, format(accession._('line %s has another action for this %s'), first_line, accession.noun(relation))
    from doubled where not is_copy;
end $$;

-- Merges, then deletions.
create procedure accession.merge_and_delete()
language plpgsql as $$
declare
    documents uuid[] := array(select id from corrections_due where action = 'delete' and relation = 'documents');
    persons uuid[] := array(select id from corrections_due where action = 'delete' and relation = 'persons');
begin
    insert into row_outcomes select row_no, 'deleted' from corrections_due where action in ('delete', 'merge');
    if exists (select from corrections_due where action = 'merge' and relation = 'persons') then
        call accession.merge_persons();
    end if;
    if exists (select from corrections_due where action = 'merge' and relation = 'documents') then
        call accession.merge_documents();
    end if;
    if documents <> '{}' then
        call accession.remove_documents(documents);
    end if;
    if persons <> '{}' then
        call accession.remove_persons(persons);
    end if;
end $$;
